namespace HumpControl.Control.Figures;

/// <summary>Small symmetric matrices, stored by rows and changed in place.</summary>
internal static class Cholesky
{
    /// <summary>Leaves the lower triangle's square root there. Returns false unless the matrix is positive definite.</summary>
    public static bool Factor(Span<double> matrix, int size)
    {
        for (int row = 0; row < size; row++)
        {
            for (int column = 0; column <= row; column++)
            {
                double rest = matrix[row * size + column] - Dot(matrix.Slice(row * size, column), matrix[(column * size)..]);
                if (column == row && !(rest > 0 && double.IsFinite(rest)))
                {
                    return false;
                }

                matrix[row * size + column] = column == row ? Math.Sqrt(rest) : rest / matrix[column * size + column];
            }
        }

        return true;
    }

    /// <inheritdoc cref="Factor" path="/returns"/>
    public static bool Invert(Span<double> matrix, int size)
    {
        if (!Factor(matrix, size))
        {
            return false;
        }

        // The root's inverse goes, transposed, into the upper triangle.
        for (int row = 0; row < size; row++)
        {
            double pivot = matrix[row * size + row] = 1 / matrix[row * size + row];
            for (int column = 0; column < row; column++)
            {
                matrix[column * size + row] =
                    -pivot * Dot(matrix.Slice(row * size + column, row - column), matrix[(column * size + column)..]);
            }
        }

        for (int row = 0; row < size; row++)
        {
            for (int column = row; column < size; column++)
            {
                matrix[row * size + column] = matrix[column * size + row] =
                    Dot(matrix.Slice(row * size + column, size - column), matrix[(column * size + column)..]);
            }
        }

        return true;
    }

    /// <summary>Over the length of the first.</summary>
    public static double Dot(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        double sum = 0;
        for (int index = 0; index < first.Length; index++)
        {
            sum += first[index] * second[index];
        }

        return sum;
    }
}
