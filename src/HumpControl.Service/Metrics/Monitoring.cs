using System.Text;
using HumpControl.Service.Api;
using HumpControl.Service.Scanning;
using HumpControl.Service.Settings;
using HumpControl.Service.Sharing;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Extensions.DependencyInjection;
using OpenTelemetry.Exporter;
using OpenTelemetry.Metrics;

namespace HumpControl.Service.Metrics;

/// <param name="Status">Always "ok": a failing check answers 503, with problem details.</param>
internal sealed record HealthView(string Status);

/// <summary>
/// /metrics and the health checks. docs/commissioning/monitoring.md lists every metric; a name, once released, is never changed.
/// </summary>
internal static class Monitoring
{
    public static IServiceCollection AddMonitoring(this IServiceCollection services)
    {
        services.AddSingleton<MetricRegistry>().AddSingleton<GaugeSnapshot>().AddSingleton<Health>()
            .AddSingleton<StabilityMetrics>()
            .AddHostedService(known => known.GetRequiredService<StabilityMetrics>());
        services.AddOpenTelemetry().WithMetrics(metrics => metrics.AddPrometheusExporter(exporter =>
        {
            exporter.TranslationStrategy = PrometheusAspNetCoreTranslationStrategy.UnderscoreEscapingWithoutSuffixes;
            (exporter.ScopeInfoEnabled, exporter.TargetInfoEnabled) = (false, false);
            exporter.ScrapeResponseCacheDurationMilliseconds = 0;
        }));

        // By default each instrument sets aside room for 2,000 series, and drops any more.
        return services.ConfigureOpenTelemetryMeterProvider((known, metrics) =>
        {
            MetricRegistry served = Fill(known.GetRequiredService<MetricRegistry>(), known);
            metrics.AddMeter(served.MeterName)
                .AddView(instrument => new MetricStreamConfiguration { CardinalityLimit = served.SeriesOf(instrument.Name) });
        });
    }

    public static void MapMonitoring(this WebApplication app)
    {
        (Health health, GaugeSnapshot gauges) =
            (app.Services.GetRequiredService<Health>(), app.Services.GetRequiredService<GaugeSnapshot>());
        HistogramText histograms = app.Services.GetRequiredService<MetricRegistry>().Histograms;
        app.MapPrometheusScrapingEndpoint(
            "/metrics", null, pipeline => pipeline.Use((context, exporter) => Scrape(context, exporter, gauges, histograms)),
            null);
        MapCheck(app, "/health/live", "200 while the scan runs; restart the service if it is not", () => health.WhyNotLive);
        MapCheck(app, "/health/ready", "200 while the scan has fresh inputs, so that the hump can be worked",
            () => health.WhyNotReady);
    }

    private static MetricRegistry Fill(MetricRegistry served, IServiceProvider known)
    {
        (ServiceSettings settings, GaugeSnapshot gauges) =
            (known.GetRequiredService<ServiceSettings>(), known.GetRequiredService<GaugeSnapshot>());
        (Yard yard, ScanMeter scan) = (settings.Yard, known.GetRequiredService<ScanMeter>());
        YardMetrics now = new(served, gauges, yard);
        now.AddHump();
        now.AddRetarders(scan);
        now.AddTracks();
        new CalibrationMetrics(served, gauges, yard).Add();

        ServiceMetrics service = new(served);
        service.AddService(settings, known.GetRequiredService<Health>(), known.GetRequiredService<TimeProvider>());
        service.AddScan(scan, known.GetRequiredService<SharedOffice>());
        service.AddLinks(scan.Links);

        (AlarmMetrics alarms, CutMetrics cuts) = (new(served, gauges, yard), new(served, yard));
        StabilityMetrics stability = known.GetRequiredService<StabilityMetrics>();
        known.GetRequiredService<EventFeed>().Published += (_, officeEvent) =>
        {
            stability.Take(officeEvent);
            alarms.Take(officeEvent);
            cuts.Take(officeEvent);
        };
        return served;
    }

    /// <summary>The exporter is asked for plain text, which every scraper takes, so that the histograms can follow it.</summary>
    private static async Task Scrape(
        HttpContext context, RequestDelegate exporter, GaugeSnapshot gauges, HistogramText histograms)
    {
        (context.Request.Headers.Accept, context.Request.Headers.AcceptEncoding) = ("text/plain; version=0.0.4", default);
        Stream wire = context.Response.Body;

        // In pooled pages, and never on disk. One array would be a large object, and those are collected seldom.
        await using FileBufferingWriteStream text = new(memoryThreshold: int.MaxValue);
        context.Response.Body = text;
        try
        {
            await context.InTurn(CostlyRead.Metrics, async () =>
            {
                gauges.Renew();
                await exporter(context);
                if (context.Response.StatusCode == StatusCodes.Status200OK)
                {
                    text.Write(Encoding.UTF8.GetBytes(histograms.Write()));
                }

                return text;
            });
        }
        finally
        {
            context.Response.Body = wire;
        }

        if (context.Response.StatusCode == StatusCodes.Status200OK)
        {
            context.Response.ContentLength = text.Length;
            await text.DrainBufferAsync(wire, context.RequestAborted);
        }
    }

    private static void MapCheck(WebApplication app, string path, string summary, Func<string?> whyNot) =>
        app.MapGet(path, () => whyNot() is { } cause
                ? Problems.Of(StatusCodes.Status503ServiceUnavailable, cause)
                : Results.Ok(new HealthView("ok")))
            .WithSummary(summary).Produces<HealthView>().ProducesProblem(StatusCodes.Status503ServiceUnavailable);
}
