using HumpControl.Control;
using HumpControl.Control.Tick;
using HumpControl.Descriptions.Sites;
using HumpControl.Descriptions.Yards;
using HumpControl.Field.Registers;
using HumpControl.Physics.Layout;
using HumpControl.Service;
using HumpControl.Service.Settings;

namespace HumpControl.Console.Tests;

/// <summary>A service that asks for tokens, and whose PLC never answers.</summary>
internal sealed class UnwiredService : IAsyncDisposable
{
    private readonly string tokensPath = Path.GetTempFileName();
    private readonly Token viewer;
    private HumpService service;

    private UnwiredService()
    {
        Token[] tokens =
            [Token.Make("Yard master", Role.Viewer, out string viewers), Token.Make("Hump", Role.Operator, out string operators)];
        File.WriteAllText(tokensPath, TokenFile.ToYaml(tokens));
        (ViewersToken, OperatorsToken, viewer) = (viewers, operators, tokens[0]);
    }

    public string ViewersToken { get; }

    public string OperatorsToken { get; }

    public Uri Address => service.Addresses[0];

    public static async Task<UnwiredService> StartAsync()
    {
        UnwiredService unwired = new();
        Yard yard = YardFile.Load(Repository.PathOf("config/yards/small.yaml"));
        ServiceSettings settings = new()
        {
            Yard = yard,
            Map = RegisterMap.Default(yard),
            Links = [new("plc", () => throw new IOException("There is no cable."))],
            Urls = LoopbackUrls.Parse("http://127.0.0.1:0", "test"),
            Access = new() { TokensPath = unwired.tokensPath },
        };
        unwired.service = await HumpService.StartAsync(settings, new Controller(yard, new ControlSettings()), _ => { });
        return unwired;
    }

    public void RevokeOperator() => File.WriteAllText(tokensPath, TokenFile.ToYaml([viewer]));

    public async ValueTask DisposeAsync()
    {
        await service.DisposeAsync();
        File.Delete(tokensPath);
    }
}
