// SPDX-License-Identifier: GPL-2.0-only

#include "commands.h"
#include "console.h"
#include "plan-warnings.h"
#include "settings.h"

namespace ns3::delaysched
{

namespace
{

void
WarnIfInterrupted()
{
    if (*InterruptFlag())
    {
        Warn("interrupted, so this is only the best found until then");
    }
}

} // namespace

int
SolveCommand(const Arguments& arguments)
{
    const Scenario scenario = ScenarioOf(arguments);
    const SolveOptions options =
        SolveOptionsOf(arguments, scenario.deployment.value_or(Deployment()));
    CatchInterrupts();
    if (const auto& network = scenario.network)
    {
        const Solution solution = Solve(*network, options);
        WarnAbout(solution, arguments);
        WarnIfInterrupted();
        SaveIfAsked(arguments, "--report", [&] {
            return ToHtml(solution, network->Names(), ProvenanceOf(arguments));
        });
        Print(arguments.Has("--json") ? ToJson(solution, network->Names())
                                      : ToText(solution, network->Names()));
        return 0;
    }
    const Plan plan = PlanDelayAware(DeploymentOf(scenario, arguments), options);
    WarnAbout(plan, arguments);
    if (options.load && !plan.predictedDelay)
    {
        Warn("no schedule was found that carries a --load of " + arguments.Text("--load") +
             ", so queues would grow without end");
    }
    SaveIfAsked(arguments, "--csv", [&] { return ToCsv(plan); });
    SaveIfAsked(arguments, "--report", [&] {
        Deployment samePackets = plan.deployment;
        samePackets.packet = plan.deployment.packet.value_or(plan.timing.packet);
        return ToHtml(
            plan,
            PlanFramed(samePackets, options, ComparisonOptionsOf(arguments, samePackets).burst),
            ProvenanceOf(arguments));
    });
    WarnIfInterrupted();
    Print(arguments.Has("--json") ? ToJson(plan) : ToText(plan));
    return 0;
}

} // namespace ns3::delaysched
