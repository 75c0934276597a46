// SPDX-License-Identifier: GPL-2.0-only

#include "settings.h"

#include "console.h"
#include "core/stated-limits.h"
#include "deployment/losses.h"
#include "deployment/modem.h"
#include "deployment/separation.h"
#include "deployment/tracks.h"
#include "deployment/uncertainty.h"
#include "io/csv.h"
#include "io/read/given-mission.h"
#include "io/read/scenario-keys.h"
#include "io/read/times.h"
#include "plan-warnings.h"
#include "sim/sources.h"

#include <algorithm>
#include <cctype>

namespace ns3::delaysched
{

namespace
{

constexpr int64_t MOST_THREADS = 1024;
/// For each solver, and on tracks for a mission's first hour.
constexpr double DEFAULT_SOLVING_SECONDS = 5;
/// A further hour needs less, since it starts from a good plan.
constexpr double SOLVING_SECONDS_PER_FURTHER_HOUR = 4;

/// Whether the command simulates, so that --duration says something without tracks too.
bool
Simulates(const Arguments& arguments)
{
    return arguments.Command() != "solve" && arguments.Command() != "verify";
}

/// The scenario's keys that the options override, in the order in which they apply.
Keys
KeysOf(const Arguments& arguments)
{
    Keys keys;
    // A key that is spelled as its option has errors that name the option.
    for (const auto& [option, key] : {std::pair("--slot", "--slot"),
                                      {"--margin", "--margin"},
                                      {"--turnaround", "--turnaround"},
                                      {"--spread", "--spread"},
                                      {"--loss-spell", "--loss-spell"},
                                      {"--overhead", "modem.overhead"}})
    {
        if (const auto time = arguments.Time(option))
        {
            keys.emplace_back(key, FormatDuration(*time));
        }
    }
    if (arguments.Has("--bit-rate"))
    {
        At("--bit-rate", [&] {
            const Rational rate = Rational::Parse(arguments.Text("--bit-rate"));
            Deployment any;
            SetBitRate(any, rate);
            keys.emplace_back("modem.bit_rate", rate.ToString());
        });
    }
    if (const auto payload =
            arguments.CountUpTo("--payload", MAX_PAYLOAD_BYTES, "bytes of payload"))
    {
        keys.emplace_back("modem.payload_bytes", std::to_string(*payload));
    }
    if (arguments.Has("--reliable"))
    {
        keys.emplace_back("--reliable", "true");
    }
    for (const char* option : {"--packet", "--uncertainty", "--delivery", "--retries"})
    {
        for (const Arguments& value : arguments.Each(option, '\n'))
        {
            keys.emplace_back(option, value.Text(option));
        }
    }
    if (arguments.Has("--duration") && !Simulates(arguments))
    {
        keys.emplace_back("--duration", arguments.Text("--duration"));
    }
    return keys;
}

void
RefuseSlotsInMission(const Arguments& arguments)
{
    if (arguments.Has("--slots"))
    {
        throw InputError("--slots: a mission has no grid of slots; give --duration");
    }
}

/// A run on tracks lasts as long as their mission.
void
SetLengthOfRun(Deployment& mission, const Arguments& arguments)
{
    RefuseSlotsInMission(arguments);
    if (arguments.Has("--duration"))
    {
        Reading reading;
        SetKey(mission, "--duration", arguments.Text("--duration"), reading);
    }
}

/// Finds what Completed would, while the error can still name the option.
void
CheckOverrides(const Deployment& deployment, const Arguments& arguments)
{
    if (const auto& modem = deployment.modem;
        modem && arguments.Has("--payload") && modem->bitRate == 0)
    {
        throw InputError("--bit-rate and --payload go together");
    }
    if (arguments.Has("--bit-rate") && deployment.modem.value().payloadBytes == 0 &&
        !deployment.packet)
    {
        throw InputError("--bit-rate and --payload go together, unless --packet is given");
    }
    if (arguments.Has("--uncertainty"))
    {
        CheckUncertainty(deployment, UncertaintyOf(deployment), "--uncertainty");
    }
    if (arguments.Has("--retries") && !deployment.reliable)
    {
        throw InputError("--retries: only reliable links resend; give --reliable too");
    }
    if (arguments.Time("--loss-spell") == Duration::zero())
    {
        throw InputError("--loss-spell: must be longer than zero");
    }
}

std::optional<Uncertainty>
ActualOf(const Deployment& deployment, const Arguments& arguments)
{
    if (!arguments.Has("--actual"))
    {
        return std::nullopt;
    }
    Uncertainty actual = UncertaintyOf(deployment);
    for (const Arguments& list : arguments.Each("--actual", '\n'))
    {
        At("--actual", [&] { SetUncertainty(actual, list.Text("--actual")); });
    }
    CheckUncertainty(deployment, actual, "--actual");
    return actual;
}

/// Reads "name=Station,depth=z_bottom". A comma without a role after it is part of a heading.
std::map<std::string, std::string>
ColumnsOf(const Arguments& arguments)
{
    std::map<std::string, std::string> columns;
    for (const Arguments& list : arguments.Each("--columns", '\n'))
    {
        std::string* heading = nullptr;
        for (const Arguments& item : list.Each("--columns"))
        {
            const std::string text = item.Text("--columns");
            const size_t equals = text.find('=');
            if (equals == std::string::npos && heading == nullptr)
            {
                throw InputError("--columns: write '" + text +
                                 "' as ROLE=HEADING, such as depth=z_bottom");
            }
            if (equals == std::string::npos)
            {
                *heading += ", " + text;
                continue;
            }
            const auto [column, isNew] = columns.emplace(Lowered(Trimmed(text.substr(0, equals))),
                                                         Trimmed(text.substr(equals + 1)));
            if (!isNew)
            {
                throw InputError("--columns: the role '" + column->first + "' is given twice");
            }
            heading = &column->second;
        }
    }
    return columns;
}

/// A bare number counts slots.
bool
MaxPeriodIsATime(const Arguments& arguments)
{
    const std::string text = arguments.Text("--max-period");
    return !text.empty() && std::isalpha(static_cast<unsigned char>(text.back())) != 0;
}

std::optional<double>
LoadOf(const Arguments& arguments)
{
    const std::optional<double> load = arguments.Number("--load");
    At("--load", [&] { RequireValidLoad({Traffic::Kind::POISSON, load.value_or(1), {}}); });
    return load;
}

uint32_t
BatchOf(const Arguments& arguments)
{
    return arguments.CountUpTo("--batch", MAX_BURST, "packets in a batch").value_or(1);
}

/// A sweep may vary what makes them act, and finds for itself which keys did not.
void
WarnOfIdleOptions(const Deployment& deployment, const Arguments& arguments)
{
    if (arguments.Has("--loss-spell") && !IsLossy(deployment))
    {
        Warn("--loss-spell changes nothing, since no link loses packets; give --delivery too");
    }
    for (const std::string option : {"--uncertainty", "--actual"})
    {
        if (arguments.Text(option).find("position") != std::string::npos &&
            AllHaveRadii(deployment))
        {
            Warn(option + ": position changes nothing, since every node has a radius of its own");
        }
    }
}

void
WarnAboutTiming(const Deployment& deployment)
{
    const Duration margin = MarginOf(deployment);
    if (margin < PHY_MARGIN)
    {
        Warn("with a margin below " + FormatDuration(PHY_MARGIN) +
             ", ns-3's PHYs may lose packets that touch");
    }
    if (deployment.slot && deployment.packet && *deployment.packet <= *deployment.slot &&
        *deployment.packet + margin > *deployment.slot)
    {
        Warn("the packet and the margin do not fit one slot, so each packet takes two; shorten the "
             "packet, or give only one of slot and packet");
    }
}

} // namespace

Scenario
ScenarioOf(const Arguments& arguments, const std::string& source, uint64_t seed, const Keys& varied)
{
    ReadingOptions options{arguments.Text("--encoding"),
                           ColumnsOf(arguments),
                           Note,
                           seed,
                           KeysOf(arguments)};
    options.keys.insert(options.keys.end(), varied.begin(), varied.end());
    Scenario scenario = ReadScenario(source, options);
    for (const std::string& warning : scenario.warnings)
    {
        Warn(warning);
    }
    if (auto& deployment = scenario.deployment)
    {
        CheckOverrides(*deployment, arguments);
        if (IsMission(*deployment) && Simulates(arguments))
        {
            SetLengthOfRun(*deployment, arguments);
        }
        // A given schedule may use links that a shorter mission lacks. Its reader shortens it.
        const bool isGiven = arguments.Has("--schedule") || arguments.Command() == "verify";
        if (IsMission(*deployment) && isGiven && arguments.Has("--duration"))
        {
            deployment->duration = std::max(MissionLength(*deployment), EndOfTracks(*deployment));
        }
        // The line's slot is only its default, and free lengths have no grid.
        if (deployment->shortestPacket && source.rfind("line:", 0) == 0 && !arguments.Has("--slot"))
        {
            deployment->slot.reset();
        }
        deployment = At(source, [&] { return Completed(*deployment); });
        WarnAboutTiming(*deployment);
        WarnAboutLinks(*deployment);
        return scenario;
    }
    for (const char* name : {"--load", "--csv"})
    {
        if (arguments.Has(name))
        {
            throw InputError(source + ": the link form has no times, so it takes no " + name);
        }
    }
    if (MaxPeriodIsATime(arguments))
    {
        throw InputError(source + ": the link form has no times; give --max-period in slots");
    }
    return scenario;
}

Scenario
ScenarioOf(const Arguments& arguments)
{
    Scenario scenario =
        ScenarioOf(arguments, arguments.Text("scenario"), ProvenanceOf(arguments).seed, {});
    if (scenario.deployment)
    {
        WarnOfIdleOptions(*scenario.deployment, arguments);
    }
    return scenario;
}

const Deployment&
DeploymentOf(const Scenario& scenario, const Arguments& arguments)
{
    if (!scenario.deployment)
    {
        throw InputError(arguments.Text("scenario") +
                         ": the link form has no geometry, so it can be solved but not simulated");
    }
    return *scenario.deployment;
}

std::optional<Duration>
ChosenLengthOf(const Deployment& deployment, const Arguments& arguments)
{
    const std::optional<double> seconds = arguments.Seconds("--duration");
    return IsMission(deployment) && seconds ? std::optional(TimeInMission(*seconds)) : std::nullopt;
}

GivenSchedule
GivenScheduleOf(const std::string& path, const Deployment& deployment, const Arguments& arguments)
{
    const bool ofModem =
        deployment.modem &&
        (arguments.Has("--bit-rate") || arguments.Has("--payload") || arguments.Has("--overhead"));
    const ChosenTimes chosen{arguments.Has("--slot"),
                             (arguments.Has("--packet") || ofModem) && !deployment.shortestPacket,
                             arguments.Has("--margin"),
                             SolveOptionsOf(arguments, deployment),
                             // All rows of a comparison have one objective.
                             arguments.Has("--objective") || arguments.Command() == "compare",
                             ChosenLengthOf(deployment, arguments)};
    Reading reading{arguments.Text("--encoding"), {}};
    GivenSchedule given = ReadGivenSchedule(path, deployment, chosen, reading);
    if (!given.plan.phases.empty())
    {
        RefuseSlotsInMission(arguments);
    }
    for (const std::string& warning : reading.warnings)
    {
        Warn(warning);
    }
    std::for_each(reading.notes.begin(), reading.notes.end(), Note);
    if (chosen.duration && *chosen.duration < MissionLength(given.plan.deployment))
    {
        Note(path + ": only the first " + FormatDuration(*chosen.duration) + " of it are taken");
    }
    return given;
}

std::optional<unsigned>
ThreadsOf(const Arguments& arguments, const std::string& name, const std::string& synonym)
{
    const auto fallback = arguments.Count(synonym, 1, MOST_THREADS);
    return arguments.Has(name) ? arguments.Count(name, 1, MOST_THREADS) : fallback;
}

Limits
LimitsOf(const Arguments& arguments, std::optional<double> defaultSeconds)
{
    Limits limits;
    limits.seconds = arguments.Has("--work") ? std::nullopt : defaultSeconds;
    if (const auto time = arguments.Time("--time-limit"))
    {
        if (time->count() == 0)
        {
            throw InputError("--time-limit: must be longer than zero");
        }
        limits.seconds = ToSeconds(*time);
    }
    if (limits.seconds || arguments.Has("--work"))
    {
        limits.work = arguments.Count("--work");
    }
    limits.megabytes = arguments.Count("--memory-limit", 1, 1 << 20).value_or(limits.megabytes);
    limits.threads = ThreadsOf(arguments, "--threads", "--jobs").value_or(limits.threads);
    limits.progress = ProgressPrinter();
    return limits;
}

SolveOptions
SolveOptionsOf(const Arguments& arguments, const Deployment& deployment, bool interruptible)
{
    SolveOptions options;
    options.objective = static_cast<Objective>(
        arguments.Choice("--objective", {"max-min", "sum", "proportional", "delay"}));
    options.load = LoadOf(arguments);
    options.batch = BatchOf(arguments);
    if (!options.load && (options.objective == Objective::DELAY || arguments.Has("--batch")))
    {
        throw InputError(std::string(arguments.Has("--batch") ? "--batch" : "--objective delay") +
                         ": needs a --load, such as --load 0.1");
    }
    options.weights = arguments.Fractions("--weights");
    options.gap = arguments.Number("--gap").value_or(options.gap);
    options.throughputFirst = arguments.Has("--gap");
    if (MaxPeriodIsATime(arguments))
    {
        options.maxPeriodTime = At("--max-period", [seconds = arguments.Seconds("--max-period")] {
            return TimeInPeriod(seconds.value());
        });
        if (options.maxPeriodTime == Duration::zero())
        {
            throw InputError("--max-period: must be longer than zero");
        }
    }
    else
    {
        options.maxPeriod = arguments.Count("--max-period");
    }
    options.seed = ProvenanceOf(arguments).seed;
    options.method = static_cast<Method>(
        arguments.Choice("--method", {"auto", "exact", "search", "optimal-rate"}));
    options.maxCycle = arguments.Count("--max-cycle");
    if (options.maxCycle && options.method != Method::OPTIMAL_RATE)
    {
        throw InputError("--max-cycle needs --method optimal-rate");
    }
    const double hours = ToSeconds(MissionLength(deployment)) / ToSeconds(std::chrono::hours(1));
    const double seconds =
        DEFAULT_SOLVING_SECONDS + SOLVING_SECONDS_PER_FURTHER_HOUR * std::max(0.0, hours - 1);
    options.limits = LimitsOf(arguments, interruptible ? std::optional(seconds) : std::nullopt);
    options.limits.stop = interruptible ? InterruptFlag() : nullptr;
    return options;
}

SimulationOptions
SimulationOptionsOf(const Arguments& arguments, const Deployment& deployment)
{
    SimulationOptions options;
    options.slots = arguments.Count("--slots", 1, INT64_MAX);
    options.seconds = arguments.Seconds("--duration");
    options.buffer = arguments.Count("--buffer");
    options.traffic.kind = static_cast<Traffic::Kind>(
        arguments.Choice("--traffic", {"saturated", "constant", "poisson"}));
    if (const auto load = LoadOf(arguments))
    {
        if (arguments.Text("--traffic") == "saturated")
        {
            throw InputError("--load: saturated traffic has none");
        }
        options.traffic.kind =
            arguments.Has("--traffic") ? options.traffic.kind : Traffic::Kind::POISSON;
        options.traffic.load = *load;
    }
    options.batch = BatchOf(arguments);
    options.actual = ActualOf(deployment, arguments);
    options.clockOffset = arguments.Time("--clock-error").value_or(Duration{});
    options.clockJitter = arguments.Time("--clock-jitter").value_or(Duration{});
    options.clockDriftPpm = arguments.Number("--clock-drift").value_or(0);
    options.run = ProvenanceOf(arguments).seed;
    options.pcapPrefix = arguments.Text("--pcap");
    options.asciiFile = arguments.Text("--ascii");
    options.stop = InterruptFlag();
    return options;
}

ComparisonOptions
ComparisonOptionsOf(const Arguments& arguments, const Deployment& deployment, bool interruptible)
{
    ComparisonOptions options;
    std::vector<std::string> macs;
    for (const Arguments& mac : arguments.Each("--macs"))
    {
        macs.push_back(mac.Text("--macs"));
    }
    if (!macs.empty())
    {
        At("--macs", [&] { SelectMacs(options, macs); });
    }
    options.burst =
        arguments.CountUpTo("--burst", MAX_BURST, "packets in a burst").value_or(options.burst);
    options.solve = SolveOptionsOf(arguments, deployment, interruptible);
    options.simulation = SimulationOptionsOf(arguments, deployment);
    return options;
}

Provenance
ProvenanceOf(const Arguments& arguments)
{
    return {arguments.Text("scenario"),
            arguments.Line(),
            static_cast<uint64_t>(arguments.Count("--seed", 0, INT64_MAX).value_or(1))};
}

} // namespace ns3::delaysched
