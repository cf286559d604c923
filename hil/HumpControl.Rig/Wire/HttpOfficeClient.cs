using System.Net;
using System.Net.Http.Headers;
using System.Net.Http.Json;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using System.Text.Json;
using HumpControl.Office.Trains;
using HumpControl.Rig.OfficeClients;
using HumpControl.Rig.Truth;
using HumpControl.Tables.HumpLists;

namespace HumpControl.Rig.Wire;

/// <summary>Reaches a service across HTTP. A request that fails throws <see cref="RigException"/>.</summary>
public sealed class HttpOfficeClient : IOfficeClient, IDisposable
{
    private const string Signer = "Simulated staff";
    private const string Reason = "A duty of the simulated shift";

    /// <summary>How often a request is made again when the service's rate limit says to wait.</summary>
    private const int MostWaits = 10;

    private static readonly TimeSpan BetweenCalls = TimeSpan.FromMilliseconds(100);

    private readonly HttpClient http;
    private readonly Yard? yard;

    /// <summary>It changes once a list has had a reply, so that a list sent again for want of one is loaded once.</summary>
    private Guid listKey = Guid.NewGuid();

    public HttpOfficeClient()
        : this(null)
    {
    }

    /// <param name="yard">It names the retarders of lockouts.</param>
    /// <param name="token">An operator's, if the service has tokens.</param>
    /// <param name="certificate">The one that an https service must show, whoever signed it and whatever name it bears.</param>
    public HttpOfficeClient(Yard? yard, string? token = null, X509Certificate2? certificate = null)
    {
        // The service is on this machine or next to it, where a proxy named in the environment could not reach it.
        SocketsHttpHandler wire = new() { UseProxy = false };
        if (certificate?.RawData is { } expected)
        {
            wire.SslOptions.RemoteCertificateValidationCallback = (_, shown, _, _) =>
                shown?.GetRawCertData().SequenceEqual(expected) == true;
        }

        (this.yard, http) = (yard, new HttpClient(wire) { Timeout = TimeSpan.FromSeconds(30) });
        http.DefaultRequestHeaders.Authorization = token is null ? null : new AuthenticationHeaderValue("Bearer", token);

        // In lockstep an order's scan waits for the staff, so the staff cannot wait for it.
        http.DefaultRequestHeaders.Add("Prefer", "respond-async");
    }

    /// <summary>Raised whenever the staff fetch a plan that is ready.</summary>
    public event Action<TrainPlan>? Planned;

    /// <summary>Asked until it gives a token, which a service that starts after the rig has yet to make.</summary>
    public Func<string?>? FindToken { get; init; }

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
        table.Headers.Add("Idempotency-Key", $"{listKey}");

        // The staff know that this is a new train, even if it has the last one's list and the service lost count of that.
        int id = Ask<Queued>(HttpMethod.Post, $"trains?name={Uri.EscapeDataString(list.Name)}&another=true", table)!.Id;
        listKey = Guid.NewGuid();
        return id;
    }

    public IReadOnlyList<TrainStatus> Trains() => Ask<TrainStatus[]>(HttpMethod.Get, "trains") ?? [];

    public Train? ListOf(int train, Yard yard) => Ask<ServedList>(HttpMethod.Get, $"trains/{train}")?.In(yard);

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
            Order.LockOut => new { order, Retarder = IdOf(detail.Retarder), detail.NobodyWorksThere, Name = Signer, Reason },
            Order.LetGo => new { order, detail.Train, detail.Cut, Name = Signer, Reason },
            Order.RemoveTrain => new { order, detail.Train },
            Order.ReturnToService or Order.Cleaned => new { order, Retarder = IdOf(detail.Retarder) },
            Order.CloseTrack => new { order, detail.Track, Name = Signer, Reason },
            Order.OpenTrack => new { order, detail.Track },
            Order.Retarget => new { order, detail.Train, detail.Cut, detail.Track },
            Order.Forget => new { order, Device = yard?.Calibrated[detail.Device] },
            _ when detail == default => new { order },
            _ => throw new RigException($"The staff cannot give the order {order} across a wire."),
        };
        Ask<object>(HttpMethod.Post, "orders", JsonContent.Create(body, options: ApiJson.Options));
    }

    public CutRecord? CutOf(int train, int cut) =>
        Ask<CutRecord[]>(HttpMethod.Get, $"cuts?train={train}&cut={cut}")?.SingleOrDefault();

    public void Dispose() => http.Dispose();

    /// <summary>The service may refuse it, as the recorded one may have.</summary>
    internal void Amend(int train, object amendment)
    {
        try
        {
            Ask<object>(HttpMethod.Post, $"trains/{train}/amendments", JsonContent.Create(amendment, options: ApiJson.Options));
        }
        catch (RigException) when (Answered)
        {
            // Whatever comes of that shows in the commands.
        }
    }

    internal ImmutableArray<CutRecord> CutsOf(int train) => [.. Ask<CutRecord[]>(HttpMethod.Get, $"cuts?train={train}") ?? []];

    private string IdOf(int retarder) =>
        yard?.Retarders[retarder].Id ?? throw new RigException("The staff have no yard file to name a retarder by.");

    private HttpResponseMessage Send(HttpMethod method, string route, HttpContent? body)
    {
        // A token that cannot be read is a refusal, and no reason to wait for the service.
        Answered = true;
        http.DefaultRequestHeaders.Authorization ??= FindToken?.Invoke() is { } token ? new("Bearer", token) : null;
        Answered = false;
        for (int waits = 0; ; waits++)
        {
            // Disposing of the request would dispose of the body, which may be sent again.
            HttpResponseMessage reply = http.Send(new HttpRequestMessage(method, route) { Content = body });
            if (waits == MostWaits
                || reply is not { StatusCode: HttpStatusCode.TooManyRequests, Headers.RetryAfter.Delta: { } pause })
            {
                return reply;
            }

            reply.Dispose();
            Thread.Sleep(pause);
        }
    }

    /// <summary>Null if the service does not know what is asked about.</summary>
    private T? Ask<T>(HttpMethod method, string route, HttpContent? body = null)
        where T : class
    {
        try
        {
            using HttpResponseMessage reply = Send(method, route, body);
            using StreamReader text = new(reply.Content.ReadAsStream());
            Answered = true;
            return reply.IsSuccessStatusCode
                ? JsonSerializer.Deserialize<T>(text.ReadToEnd(), ApiJson.Options)
                    ?? throw new JsonException("The reply is null.")
                : reply.StatusCode == HttpStatusCode.NotFound && method == HttpMethod.Get ? null
                : throw new RigException($"The service refused {method} {route}: {text.ReadToEnd()}");
        }
        catch (HttpRequestException failed) when (failed.InnerException is AuthenticationException)
        {
            Answered = true;
            throw new RigException("The service does not show the site's TLS certificate.");
        }
        catch (Exception failed) when (failed is HttpRequestException or TaskCanceledException or JsonException)
        {
            throw new RigException($"The service did not answer {method} {route}: {failed.Message}");
        }
    }

    private sealed record Queued(int Id);
}
