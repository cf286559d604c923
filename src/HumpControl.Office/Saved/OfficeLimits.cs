namespace HumpControl.Office.Saved;

public static class OfficeLimits
{
    /// <summary>Older trains are forgotten, so that memory stays flat.</summary>
    public const int TrainsKept = 32;

    /// <summary>The most lists, and the most orders, that may wait for a scan.</summary>
    public const int MostWaiting = 16;
}
