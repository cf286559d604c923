using HumpControl.Control.Figures;

namespace HumpControl.Control.Tests;

public class CholeskyTests
{
    [Fact]
    public void Root_of_Pascals_symmetric_matrix_is_his_triangle()
    {
        double[] matrix = [1, 1, 1, 1, 1, 2, 3, 4, 1, 3, 6, 10, 1, 4, 10, 20];

        Assert.True(Cholesky.Factor(matrix, 4));

        Assert.Equal([1, 1, 1, 1, 2, 1, 1, 3, 3, 1], matrix.Where((_, entry) => entry % 4 <= entry / 4));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    [InlineData(FigureGroup.MostFigures)]
    public void Inverse_of_the_second_difference_is_its_Greens_function(int size)
    {
        (int Row, int Column)[] entries = [.. Enumerable.Range(0, size * size).Select(entry => (entry / size + 1, entry % size + 1))];
        double[] matrix = [.. entries.Select(at => Math.Abs(at.Row - at.Column) switch { 0 => 2.0, 1 => -1, _ => 0 })];

        Assert.True(Cholesky.Invert(matrix, size));

        Assert.All(entries, (at, entry) => Assert.Equal(
            Math.Min(at.Row, at.Column) * (size + 1.0 - Math.Max(at.Row, at.Column)) / (size + 1), matrix[entry], 1e-10));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    public void Matrix_that_is_not_positive_definite_is_refused(double covariance) =>
        Assert.False(Cholesky.Invert([1, covariance, covariance, 1], 2));
}
