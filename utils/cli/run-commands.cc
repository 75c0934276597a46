// SPDX-License-Identifier: GPL-2.0-only

#include "commands.h"
#include "console.h"
#include "core/stated-limits.h"
#include "deployment/tracks.h"
#include "io/report/reports.h"
#include "io/write/result-tables.h"
#include "io/write/run-notes.h"
#include "plan-warnings.h"
#include "settings.h"
#include "verdict.h"

#include <algorithm>

namespace ns3::delaysched
{

namespace
{

void
PrintRuns(const std::vector<RunResult>& runs,
          const RunConditions& conditions,
          const Arguments& arguments)
{
    if (runs[0].plan)
    {
        WarnAbout(*runs[0].plan, arguments);
    }
    for (const RunResult& run : runs)
    {
        for (const std::string& warning : WarningsAbout(run))
        {
            Warn(warning);
        }
    }
    Print(arguments.Has("--json") ? ToJson(runs) : ToText(runs, conditions));
}

void
RequireCollisionFree(const Plan& plan, const std::string& path, const Arguments& arguments)
{
    if (arguments.Has("--force"))
    {
        return;
    }
    const Plan run = RoundsBefore(ChosenLengthOf(plan.deployment, arguments), plan);
    if (const auto first = CollisionsOf(run, 1); !first.empty())
    {
        throw InputError(path + ": " + InWords(first[0]) + "; --force runs it all the same");
    }
}

GivenSchedule
ScheduleToRun(const std::string& path, const Deployment& deployment, const Arguments& arguments)
{
    GivenSchedule given = GivenScheduleOf(path, deployment, arguments);
    if (given.aboutRoutes)
    {
        Warn(*given.aboutRoutes);
    }
    return given;
}

/// The plans of the files. If the deployment states no uncertainty, it takes the first file's.
/// A mission takes that file's length too, and the links that go with it.
std::vector<Plan>
GivenPlansOf(Deployment& deployment, const Arguments& arguments)
{
    const std::vector<Arguments> files = arguments.Each("--schedule", '\n');
    const auto shareTheSea = [](const Deployment& from, Deployment& to) {
        to.uncertainty = from.uncertainty;
        to.radii = from.radii;
    };
    std::vector<Plan> plans;
    for (const Arguments& file : files)
    {
        const bool lengthIsSet = IsMission(deployment) && !plans.empty();
        const Arguments chosen =
            lengthIsSet ? arguments.With("--duration", FormatDuration(MissionLength(deployment)))
                        : arguments;
        plans.push_back(ScheduleToRun(file.Text("--schedule"), deployment, chosen).plan);
        if (IsMission(deployment) && !lengthIsSet)
        {
            deployment.duration = plans[0].deployment.duration;
            deployment.links = plans[0].deployment.links;
            deployment.linkDetails = plans[0].deployment.linkDetails;
        }
        shareTheSea(plans.back().deployment, deployment);
    }
    for (size_t index = 0; index < plans.size(); ++index)
    {
        shareTheSea(deployment, plans[index].deployment);
        RequireCollisionFree(plans[index], files[index].Text("--schedule"), arguments);
    }
    return plans;
}

} // namespace

int
SimulateCommand(const Arguments& arguments)
{
    const Deployment deployment = DeploymentOf(ScenarioOf(arguments), arguments);
    RequireSimulable(deployment);
    std::optional<GivenSchedule> given;
    if (arguments.Has("--schedule"))
    {
        given = ScheduleToRun(arguments.Text("--schedule"), deployment, arguments);
        RequireCollisionFree(given->plan, arguments.Text("--schedule"), arguments);
    }
    const Deployment& site = given ? given->plan.deployment : deployment;
    const ComparisonOptions options = ComparisonOptionsOf(arguments, site);
    CatchInterrupts();
    RunResult run =
        Simulate(given ? given->plan : PlanDelayAware(site, options.solve), options.simulation);
    run.mac = !given || given->delayAware ? MacKind::DELAY_AWARE : MacKind::GIVEN;
    PrintRuns({run}, {&site, options.simulation.actual, options.solve}, arguments);
    return 0;
}

int
CompareCommand(const Arguments& arguments)
{
    const std::optional<Duration> slot =
        arguments.Has("--schedule") ? arguments.Time("--slot") : std::nullopt;
    Deployment deployment =
        DeploymentOf(ScenarioOf(arguments.Without({slot ? "--slot" : ""})), arguments);
    const std::optional<Duration> ownSlot = deployment.slot;
    if (slot)
    {
        deployment.slot = slot;
        deployment = At("--slot", [&] { return Completed(deployment); });
    }
    std::vector<Plan> given = GivenPlansOf(deployment, arguments);
    // A matrix cannot be read without a slot, which is no reason to bind our row to it.
    if (slot && std::any_of(given.begin(), given.end(), [&](const Plan& plan) {
            return StartsOnGrid(plan.timetable, *slot);
        }))
    {
        deployment.slot = ownSlot;
        Note("--slot is the given schedule's; only a slot in the scenario binds delay-aware");
    }
    ComparisonOptions options = ComparisonOptionsOf(arguments, deployment);
    options.givenPlans = std::move(given);
    if (!arguments.Has("--macs"))
    {
        options.macs.insert(options.macs.end(), {MacKind::GREEDY, MacKind::NODE_TDMA});
    }
    options.loadCurves = arguments.Has("--report");
    CatchInterrupts();
    const std::vector<RunResult> runs = Compare(deployment, options);
    const RunConditions conditions{&deployment, options.simulation.actual, options.solve};
    SaveIfAsked(arguments, "--report", [&] {
        return ToHtml(runs, conditions, ProvenanceOf(arguments));
    });
    PrintRuns(runs, conditions, arguments);
    return 0;
}

} // namespace ns3::delaysched
