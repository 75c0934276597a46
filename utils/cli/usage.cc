// SPDX-License-Identifier: GPL-2.0-only

#include "arguments.h"
#include "io/csv.h"
#include "io/report/page.h"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

namespace ns3::delaysched
{

namespace
{

struct Option
{
    const char* name;
    const char* value; ///< empty for a flag
    const char* help;
    bool required = false;
    bool repeats = false; ///< its values are then kept, one to a line
};

using Options = std::vector<Option>;

struct CommandUsage
{
    const char* name;
    const char* help;
    std::vector<Options> groups;
};

// Options that several commands share.
const Option SOURCE{"scenario",
                    "SCENARIO",
                    "a JSON scenario; positions or tracks as a table, GeoJSON or GPX; or line:L,K, "
                    "field:N,SIDE, star:N,RADIUS or grid:ROWS,COLUMNS,SPACING",
                    true};
const Options READING{
    {"--slot", "TIME", "the grid of starting times, such as 423ms"},
    {"--margin", "TIME", "least silence between two signals at a receiver (2ns)"},
    {"--bit-rate", "N", "with --payload: the modem, in place of --packet"},
    {"--payload", "BYTES", "bytes per packet, without the MAC's header"},
    {"--overhead", "TIME", "time on air besides the bits, such as a preamble"},
    {"--turnaround", "TIME", "least time at a node between receiving its packet and sending"},
    {"--spread", "TIME", "how long echoes last, on each path that states none of its own"},
    {"--uncertainty",
     "KEY=VALUE,...",
     "how far the truth may be off: position=25m,speed=15,clock=2ms; also delay and motion",
     false,
     true},
    {"--columns",
     "ROLE=HEADING,...",
     "which column is which, such as name=Station,depth=z_bottom",
     false,
     true},
    {"--encoding", "NAME", "of a file that is neither UTF-8 nor UTF-16 (WINDOWS-1252)"}};
const Options SCENARIO{
    SOURCE,
    {"--packet", "TIME", "one packet's time on air, or a range to choose from: 100ms..1s"}};
const Options LOSSES{
    {"--delivery", "FRACTION|FILE", "what arrives when nothing collides: 0.8, 80%, or a table"},
    {"--loss-spell", "TIME", "losses come in spells of this mean length"},
    {"--reliable", "", "acknowledge each hop, and resend what is lost"},
    {"--retries", "N", "with --reliable: resend a packet at most so often (until it arrives)"}};
const Options OBJECTIVE{
    {"--objective", "NAME", "max-min (default), sum, proportional, or delay at the --load"},
    {"--weights", "1,2,3", "in the order of the links, or of the flows"},
    {"--gap", "FRACTION", "throughput first, to within this of the bound (0.01 for the link form)"},
    {"--max-period", "TIME", "a cap on the period, such as 30s; a bare number counts slots"},
    {"--work", "MILLIONS", "a budget in steps, in place of the time limit: the result repeats"},
    {"--memory-limit", "MB", "for the exact engine (1024)"}};
const Options SOLVING{
    {"--time-limit",
     "TIME",
     "return the best schedule so far (5s for each solver; more for a long mission)"},
    {"--seed", "N", "of the search, the simulation and a drawn site (1)"}};
const Options THREADS{{"--threads", "N", "for the solver (2); never changes a result"},
                      {"--jobs", "N", "the same as --threads"}};
const Options METHOD{
    {"--method", "NAME", "auto (default), exact, search, or the paper's optimal-rate"},
    {"--max-cycle", "K", "the cycle length for optimal-rate"}};
const Options RUNNING{
    {"--slots", "N", "sources send during the first N slots; the run then drains"},
    {"--duration",
     "TIME",
     "in place of --slots: sources send for this long; on tracks, the mission's length"},
    {"--buffer", "PACKETS", "how many may wait in a node, under every MAC"},
    {"--traffic", "KIND", "saturated (default), constant or poisson"},
    {"--actual",
     "KEY=VALUE,...",
     "as --uncertainty, but for the simulated sea alone: the plans do not know of it",
     false,
     true},
    {"--clock-drift", "PPM", "each clock drifts by up to this"},
    {"--clock-jitter", "TIME", "each transmission is off by up to this"}};
const Option MISSION{"--duration", "TIME", "the length of a mission (until the last track ends)"};
const Option BATCH{"--batch", "N", "under a load, packets are created so many at a time (1)"};
const Options PLANNED_LOAD{
    {"--load", "X", "plan for this Poisson load, in time on air per unit of time (saturated)"},
    BATCH};
const Options LOAD{
    {"--load", "X", "offered time on air per unit of time; Poisson unless --traffic says"},
    BATCH,
    {"--clock-error", "TIME", "each clock is off by up to this, which the plans do not know"}};
const Option MACS{"--macs",
                  "LIST",
                  "of delay-aware, framed, tdma, greedy, node-tdma (compare's default five), "
                  "aloha, slotted-aloha, cw, or a UanMac's TypeId"};
const Option BURST{"--burst", "N", "packets that a framed link sends per frame (9)"};
const Option FORCE{"--force", "", "run a schedule that collides"};
const Option JSON{"--json", "", "print one JSON document instead of tables"};
const Option REPORT{"--report", "FILE.html", "also write the report page"};
const Options BLOCKS{{"--blocklength", "T", "slots per block (the least valid)"},
                     {"--step", "Q", "slots from block to block (T)"},
                     {"--time-limit", "TIME", "stop with status 3 after this (60s)"},
                     {"--seed", "N", "of a drawn site (1)"}};

/// The options of a command that plans a scenario, and then its own.
std::vector<Options>
Planning(std::vector<Options> own)
{
    own.insert(own.begin(), {SCENARIO, READING, LOSSES, OBJECTIVE, SOLVING, THREADS});
    return own;
}

std::vector<CommandUsage>
Usage()
{
    return {
        {"solve",
         "Find the best periodic schedule, or the phases of a mission",
         Planning({METHOD,
                   PLANNED_LOAD,
                   {MISSION,
                    {"--csv", "FILE", "also write the schedule as node, time and destination"},
                    BURST,
                    REPORT,
                    JSON}})},
        {"verify",
         "Check a schedule, and name each collision",
         Planning(
             {{{"schedule",
                "SCHEDULE",
                "JSON or CSV as solve writes them, or a matrix of nodes by slots",
                true}},
              PLANNED_LOAD,
              {{"--duration", "TIME", "the length of a mission (that of the schedule's phases)"},
               JSON}})},
        {"simulate",
         "Run one schedule in ns-3",
         Planning({METHOD,
                   RUNNING,
                   LOAD,
                   {{"--schedule", "FILE", "the schedule to run; default: the best one"},
                    FORCE,
                    {"--pcap", "PREFIX", "write a pcap file per node"},
                    {"--ascii", "FILE", "write an ASCII trace"},
                    JSON}})},
        {"compare",
         "Solve and simulate the delay-aware MAC and each baseline",
         Planning({METHOD,
                   RUNNING,
                   LOAD,
                   {MACS,
                    {"--schedule",
                     "FILE",
                     "add a row for your own schedule; may be repeated",
                     false,
                     true},
                    FORCE,
                    BURST,
                    REPORT,
                    JSON}})},
        {"graph",
         "Count the scheduling graph and the reduced graph",
         {SCENARIO,
          READING,
          BLOCKS,
          THREADS,
          {{"--cycles", "", "also count the scheduling graph's cycles"},
           {"--dot", "FILE", "write the scheduling graph for Graphviz"},
           {"--reduced-dot", "FILE", "write the reduced graph for Graphviz"},
           JSON}}},
        {"region",
         "Compute the rate region",
         {SCENARIO,
          READING,
          BLOCKS,
          THREADS,
          {{"--method", "NAME", "auto (default), or the paper's cycles, reduced or incremental"},
           {"--max-cycle", "K", "only the part R_K, by one of the paper's methods"},
           {"--rates", "1/2,1/4", "say whether these rates are achievable"},
           {"--frame", "SLOTS", "also the framed and guarded regions for this frame"},
           {"--work",
            "MILLIONS",
            "stop with status 3 after this many steps, so that a run repeats"},
           {"--pair", "I,J", "the links that the report plots, counted from 1 (1,2)"},
           {"--memory-limit", "MB", "for the exact engine (1024)"},
           REPORT,
           JSON}}},
        {"reproduce",
         "Recompute the paper's tables and examples",
         {{{"name",
            "NAME",
            "line, simplification, hypergraph, single-collision, graph-sizes, cycles, r4, timing "
            "or simulation; default: all"},
           {"--time-limit", "TIME", "the cap on each entry of the timing table (2s)"},
           REPORT,
           JSON},
          THREADS}},
        {"sweep",
         "Run many comparisons into one CSV; run it again to resume",
         {{{"scenario", "SCENARIO", "as for compare; or give --hops"},
           {"--out", "FILE.csv", "the results", true},
           {"--vary",
            "KEY=V1,V2",
            "a column, and a run for each value; may be repeated. KEY is one of the scenario's, "
            "such "
            "as margin, delivery or uncertainty.position; nodes, side and the like of a field, "
            "star "
            "or grid; or load, burst, batch, clock_error, actual.position and the like. Values of "
            "uncertainty and actual are as in exact,position=25m+speed=15",
            false,
            true},
           {"--hops", "LIST", "lengths of the paper's line"},
           {"--reach", "K", "its hops of interference (2)"},
           {"--packet", "LIST", "times on air"},
           {"--burst", "LIST", "bursts of the framed MAC"},
           {"--load", "LIST", "offered loads"},
           {"--clock-error", "LIST", "greatest clock offsets"},
           {"--seeds",
            "N",
            "repeat with the seeds 1 to N, each of which draws its own field or star (1)"},
           {"--shard", "I/N", "run only the I-th of N parts, from 1"},
           {"--jobs", "N", "comparisons at a time (one per core)"},
           {"--threads", "N", "the same as --jobs"},
           BATCH,
           MACS},
          READING,
          LOSSES,
          OBJECTIVE,
          RUNNING,
          {{"--figure", "FILE.svg", "also draw the means against the first varied key"},
           REPORT,
           JSON}}}};
}

} // namespace

std::optional<Arguments>
Arguments::Parse(int argc, char** argv)
{
    Arguments arguments;
    CLI::App app("Schedules that use propagation delay, for ns-3", "delay-sched");
    app.set_version_flag("--version", Versions());
    app.footer("Exit status: 0 done, 1 a collision or a mismatch, 2 bad input, 3 a limit was hit, "
               "130 interrupted");
    app.require_subcommand(0, 1);
    for (const CommandUsage& usage : Usage())
    {
        CLI::App* command = app.add_subcommand(usage.name, usage.help);
        for (const Options& group : usage.groups)
        {
            for (const Option& option : group)
            {
                const auto keep = [&arguments, name = option.name](const std::string& value) {
                    arguments.m_values[name] = value;
                };
                if (*option.value == '\0')
                {
                    command->add_flag_callback(
                        option.name,
                        [keep] { keep(""); },
                        option.help);
                }
                else
                {
                    command->add_option_function<std::string>(option.name, keep, option.help)
                        ->type_name(option.value)
                        ->required(option.required)
                        ->multi_option_policy(option.repeats ? CLI::MultiOptionPolicy::Join
                                                             : CLI::MultiOptionPolicy::TakeLast);
                }
            }
        }
    }
    try
    {
        app.parse(argc, argv);
    }
    catch (const CLI::Success& request)
    {
        app.exit(request);
        return std::nullopt;
    }
    catch (const CLI::ParseError& error)
    {
        throw InputError(std::string(error.what()) + "; see --help");
    }
    if (app.get_subcommands().empty())
    {
        throw InputError("give a command, such as 'compare line:4,2'; see --help");
    }
    arguments.m_command = app.get_subcommands()[0]->get_name();
    arguments.m_line = "delay-sched";
    for (int index = 1; index < argc; ++index)
    {
        arguments.m_line += " " + ShellWord(argv[index]);
    }
    return arguments;
}

} // namespace ns3::delaysched
