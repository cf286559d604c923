using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using HumpControl.Benchmarks;

// `rollers` and `allocation` print their figures as JSON; anything else goes to BenchmarkDotNet, such as `--filter '*'`.
if (args is ["allocation"])
{
    TickAllocation.Print();
    return;
}

if (args is ["rollers"])
{
    RollerFigures.Print();
    return;
}

// In process, as BenchmarkDotNet's own build would have to restore packages outside the lock files.
IConfig config = DefaultConfig.Instance
    .AddJob(Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance).AsDefault())
    .WithArtifactsPath(Path.Combine(AppContext.BaseDirectory, "results"));
BenchmarkSwitcher.FromAssembly(typeof(RollerBenchmarks).Assembly).Run(args, config);
