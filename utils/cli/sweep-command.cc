// SPDX-License-Identifier: GPL-2.0-only

#include "commands.h"
#include "console.h"
#include "core/stated-limits.h"
#include "io/csv.h"
#include "io/write/json-results.h"
#include "settings.h"

#include <algorithm>
#include <thread>

namespace ns3::delaysched
{

namespace
{

std::vector<Variation>
VariationsOf(const Arguments& arguments)
{
    std::vector<Variation> variations;
    for (const Arguments& each : arguments.Each("--vary", '\n'))
    {
        const std::string text = each.Text("--vary");
        const size_t equals = text.find('=');
        if (equals == std::string::npos)
        {
            throw InputError("--vary: write '" + text + "' as KEY=V1,V2, such as nodes=4,8");
        }
        variations.push_back({Trimmed(text.substr(0, equals)), {}});
        if (variations.back().key == "duration" && arguments.Has("--duration"))
        {
            throw InputError("--duration: give either this or --vary duration");
        }
        for (const Arguments& value : each.With("--vary", text.substr(equals + 1)).Each("--vary"))
        {
            variations.back().values.push_back(value.Text("--vary"));
        }
    }
    // It overrides keys of each point's own uncertainty.
    if (arguments.Has("--actual"))
    {
        variations.push_back(
            {"actual", {Replaced(arguments.Text("--actual"), {{",", "+"}, {"\n", "+"}})}});
    }
    return variations;
}

ComparisonOptions
BaseOf(const Arguments& fixed, const Sweep& sweep)
{
    const bool loaded = !sweep.loads.empty() ||
                        std::any_of(sweep.variations.begin(),
                                    sweep.variations.end(),
                                    [](const Variation& each) { return each.key == "load"; });
    // These two need a load. Any will do, since each point sets its own.
    const bool needsLoad = fixed.Has("--batch") || fixed.Text("--objective") == "delay";
    return ComparisonOptionsOf(loaded && needsLoad ? fixed.With("--load", "1") : fixed, {}, false);
}

Sweep
SweepOf(const Arguments& arguments)
{
    const std::string packets = arguments.Text("--packet");
    const bool freeLengths = packets.find("..") != std::string::npos;
    if (freeLengths && packets.find(',') != std::string::npos)
    {
        throw InputError("--packet: a sweep takes a list of times, or one range");
    }
    const Arguments fixed = arguments.Without(
        {freeLengths ? "" : "--packet", "--burst", "--load", "--clock-error", "--actual"});
    if (arguments.Has("scenario") == arguments.Has("--hops"))
    {
        throw InputError("give either a scenario or --hops");
    }
    Sweep sweep;
    sweep.sources.assign(arguments.Has("scenario") ? 1 : 0, arguments.Text("scenario"));
    for (const Arguments& hops : arguments.Each("--hops"))
    {
        sweep.sources.push_back("line:" + hops.Text("--hops") + "," +
                                arguments.Text("--reach", "2"));
    }
    sweep.read = [fixed](const std::string& source, const ReadingOptions& point) {
        return DeploymentOf(ScenarioOf(fixed, source, point.seed, point.keys), fixed);
    };
    sweep.variations = VariationsOf(arguments);
    for (const Arguments& item :
         freeLengths ? std::vector<Arguments>() : arguments.Each("--packet"))
    {
        sweep.packets.push_back(item.Time("--packet").value());
    }
    for (const Arguments& item : arguments.Each("--burst"))
    {
        sweep.bursts.push_back(item.CountUpTo("--burst", MAX_BURST, "packets in a burst").value());
    }
    for (const Arguments& item : arguments.Each("--load"))
    {
        sweep.loads.push_back(item.Number("--load").value());
    }
    for (const Arguments& item : arguments.Each("--clock-error"))
    {
        sweep.clockOffsets.push_back(item.Time("--clock-error").value());
    }
    for (int64_t seed = 1; seed <= arguments.Count("--seeds", 1, 100000).value_or(1); ++seed)
    {
        sweep.seeds.push_back(seed);
    }
    if (const std::vector<Arguments> parts = arguments.Each("--shard", '/'); !parts.empty())
    {
        if (parts.size() != 2)
        {
            throw InputError("--shard: write it as I/N, such as 1/2");
        }
        sweep.shard = parts[0].Count("--shard").value();
        sweep.shards = parts[1].Count("--shard").value();
    }
    sweep.processes =
        ThreadsOf(arguments, "--jobs", "--threads").value_or(std::thread::hardware_concurrency());
    sweep.base = BaseOf(fixed, sweep);
    return sweep;
}

} // namespace

int
SweepCommand(const Arguments& arguments)
{
    const std::string csv = RunSweep(SweepOf(arguments), arguments.Text("--out"));
    for (const std::string& warning : SweepWarnings(csv))
    {
        Warn(warning);
    }
    SaveIfAsked(arguments, "--report", [&] { return SweepToHtml(csv, ProvenanceOf(arguments)); });
    SaveIfAsked(arguments, "--figure", [&] {
        return At("--figure", [&] { return SweepToSvg(csv); });
    });
    Print(arguments.Has("--json")
              ? Dump({{"file", arguments.Text("--out")}, {"rows", SplitCsv(csv, ',').size() - 1}})
              : SweepToText(csv));
    return 0;
}

} // namespace ns3::delaysched
