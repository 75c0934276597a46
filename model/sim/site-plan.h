// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_SITE_PLAN_H
#define DELAY_SCHED_SITE_PLAN_H

#include "medium/parts.h"

#include "ns3/delay-sched-plan.h"
#include "ns3/node-container.h"

namespace ns3::delaysched
{

/// How a script wants its nodes planned.
struct PlanRequest
{
    PlanKind kind = PlanKind::DELAY_AWARE;
    uint32_t burst = 1;
    SolveOptions options{};
    bool chooseModel = false; ///< the collision rule is to follow from the user's parts
    /// The plan to be replaced. A mission goes on without the demands that it can no longer serve.
    const Plan* inForce = nullptr;
};

/// Plans for the nodes where they are now, and for what the user's parts do there.
Plan PlanSite(const NodeContainer& nodes,
              Deployment deployment,
              const Parts& parts,
              const PlanRequest& request);

/// The completed deployment of a plan, without the links that need not have been listed.
Deployment AsAsked(const Deployment& complete);

/// The message of an error about a scenario, with the helper's calls that set what it names.
std::string WithCallsNamed(const std::string& message);

/// Runs the action, and adds those calls to any error.
template <typename Action>
auto
NamingCalls(const Action& action)
{
    try
    {
        return action();
    }
    catch (const InputError& error)
    {
        throw InputError(WithCallsNamed(error.what()));
    }
    catch (const LimitError& error)
    {
        throw LimitError(WithCallsNamed(error.what()));
    }
}

/// The plan, with the bit rate of the user's PHY if it has no modem. \throws InputError if it
/// cannot run on the parts
Plan FittedToParts(Plan plan, const Parts& parts);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_SITE_PLAN_H
