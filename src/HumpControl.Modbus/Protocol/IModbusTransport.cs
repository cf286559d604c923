namespace HumpControl.Modbus.Protocol;

/// <summary>A framing and its wire. It carries protocol data units: a function code and its data.</summary>
internal interface IModbusTransport : IDisposable
{
    /// <summary>Returns the reply to this very request, never a late one to another. It is valid until the next call.</summary>
    ReadOnlySpan<byte> Exchange(byte unit, ReadOnlySpan<byte> request);

    static TimeoutException Silence(byte unit, TimeSpan timeout) =>
        new($"unit {unit} did not answer within {timeout.TotalMilliseconds:0} ms");
}
