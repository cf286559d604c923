namespace HumpControl.Modbus;

/// <summary>A framing and its wire. It carries protocol data units: a function code and its data.</summary>
internal interface IModbusTransport : IDisposable
{
    /// <summary>Returns the reply to this very request, never a late one to another. It is valid until the next call.</summary>
    ReadOnlySpan<byte> Exchange(byte unit, ReadOnlySpan<byte> request);
}
