using System.Collections.Immutable;
using System.Net;
using System.Net.Http.Json;
using System.Text;
using System.Text.Json;
using HumpControl.Control.Office;
using HumpControl.Control.Tick;
using HumpControl.Formats;
using HumpControl.Rig.Staff;

namespace HumpControl.Rig.Wire;

/// <summary>The desk of a service across HTTP. A request that fails throws <see cref="RigException"/>.</summary>
public sealed class HttpDesk : IControlDesk, IDisposable
{
    private static readonly TimeSpan BetweenCalls = TimeSpan.FromMilliseconds(100);

    // The service is on this machine, and a proxy named in the environment could not reach it.
    private readonly HttpClient http = new(new SocketsHttpHandler { UseProxy = false }) { Timeout = TimeSpan.FromSeconds(30) };
    private int lastTrain;

    /// <summary>Raised whenever the staff fetch a plan that is ready.</summary>
    public event Action<TrainPlan>? Planned;

    /// <summary>The last request had a reply, if only a refusal.</summary>
    internal bool Answered { get; private set; }

    /// <summary>Call it before the staff's first request.</summary>
    public void ConnectTo(Uri service) => http.BaseAddress = new Uri(service, "/api/v1/");

    public void AwaitService(CancellationToken stopping)
    {
        while (!Answered)
        {
            stopping.ThrowIfCancellationRequested();
            try
            {
                CutsOf(1);
            }
            catch (RigException)
            {
                stopping.WaitHandle.WaitOne(BetweenCalls);
            }
        }
    }

    public int Queue(HumpList list)
    {
        StringContent table = new(HumpListFile.ToCsv(list), Encoding.UTF8, "text/csv");
        int id = Ask<Queued>(HttpMethod.Post, $"trains?name={Uri.EscapeDataString(list.Name)}", table)!.Id;

        // The next start would go to the older list, and the controller would brake these wagons as if they were those.
        lastTrain = id == lastTrain + 1 || id == 1
            ? id
            : throw new RigException(
                $"Hump list {id - 1} is next, but it was queued by someone else and the simulated yard has no such train.");
        return id;
    }

    public TrainPlan? PlanOf(int train)
    {
        TrainPlan? plan = Ask<TrainPlan>(HttpMethod.Get, $"trains/{train}/plan");
        if (plan is { Ready: true })
        {
            Planned?.Invoke(plan);
        }

        return plan;
    }

    public void Give(Order order) => Give(order, default);

    public void Give(Order order, OrderDetail detail)
    {
        object body = order switch
        {
            Order.SetWeather => new { order, detail.Weather.WindMps, detail.Weather.WindFromDeg, detail.Weather.TemperatureC },
            Order.SetFreeLength => new { order, detail.Track, detail.FreeLengthM },
            _ when detail == default => new { order },
            _ => throw new RigException($"The staff cannot give the order {order} across a wire."),
        };
        Ask<object>(HttpMethod.Post, "orders", JsonContent.Create(body, options: ApiJson.Options));
    }

    public CutRecord? CutOf(int train, int cut) => Ask<CutRecord[]>(HttpMethod.Get, $"cuts?train={train}&cut={cut}")?.SingleOrDefault();

    public void Dispose() => http.Dispose();

    internal ImmutableArray<CutRecord> CutsOf(int train) => [.. Ask<CutRecord[]>(HttpMethod.Get, $"cuts?train={train}") ?? []];

    /// <summary>Null if the service does not know what is asked about.</summary>
    private T? Ask<T>(HttpMethod method, string route, HttpContent? body = null)
        where T : class
    {
        try
        {
            Answered = false;
            using HttpRequestMessage request = new(method, route) { Content = body };
            using HttpResponseMessage reply = http.Send(request);
            using StreamReader text = new(reply.Content.ReadAsStream());
            Answered = true;
            return reply.IsSuccessStatusCode
                ? JsonSerializer.Deserialize<T>(text.ReadToEnd(), ApiJson.Options) ?? throw new JsonException("The reply is null.")
                : reply.StatusCode == HttpStatusCode.NotFound && method == HttpMethod.Get ? null
                : throw new RigException($"The service refused {method} {route}: {text.ReadToEnd()}");
        }
        catch (Exception failed) when (failed is HttpRequestException or TaskCanceledException or JsonException)
        {
            throw new RigException($"The service did not answer {method} {route}: {failed.Message}");
        }
    }

    private sealed record Queued(int Id);
}
