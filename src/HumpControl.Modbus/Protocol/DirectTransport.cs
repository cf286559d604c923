namespace HumpControl.Modbus.Protocol;

/// <summary>Hands each request to units in this process, with no wire between.</summary>
internal sealed class DirectTransport(IModbusUnits units) : IModbusTransport
{
    private readonly Responder responder = new(units);
    private readonly byte[] reply = new byte[Pdu.LongestBytes];

    public ReadOnlySpan<byte> Exchange(byte unit, ReadOnlySpan<byte> request) =>
        reply.AsSpan(0, responder.Answer(unit, request, reply));

    public void Dispose()
    {
    }
}
