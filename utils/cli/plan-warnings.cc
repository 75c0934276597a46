// SPDX-License-Identifier: GPL-2.0-only

#include "plan-warnings.h"

#include "console.h"
#include "deployment/losses.h"
#include "deployment/propagation.h"
#include "deployment/tracks.h"
#include "io/write/mission-tables.h"

#include <algorithm>

namespace ns3::delaysched
{

void
WarnAboutLinks(const Deployment& deployment)
{
    if (deployment.linksWereChosen)
    {
        Warn("too many pairs hear each other, so only the " +
             std::to_string(deployment.links.size()) +
             " links that lead closest to the flows' destinations are planned, and bounds hold for "
             "those alone");
    }
    std::vector<Link> fragile;
    std::vector<Link> dead;
    for (uint32_t link = 0; link < deployment.links.size(); ++link)
    {
        for (const uint32_t receiver : ReceiversOf(deployment, link))
        {
            const Link pair{deployment.links[link].sender, receiver};
            // A link of a node that moves is planned only while it holds in every sea.
            const bool fixed = !Moves(deployment, pair.sender) && !Moves(deployment, receiver);
            if (fixed && !Decodable(deployment, FaintestPath(deployment, pair.sender, receiver)))
            {
                fragile.push_back(pair);
            }
            // Flows are routed around such a link, or else refused.
            if (DeliveryOf(deployment, pair) == 0 && deployment.flows.empty())
            {
                dead.push_back(pair);
            }
        }
    }
    const auto named = [&](const std::vector<Link>& pairs) {
        return LinkName(deployment, pairs[0]) +
               (pairs.size() > 1 ? " and " + std::to_string(pairs.size() - 1) + " more" : "");
    };
    if (!fragile.empty())
    {
        Warn(named(fragile) + " may break within the uncertainty, whatever the schedule: " +
             WhyUnheard(deployment, fragile[0]));
    }
    if (!dead.empty())
    {
        Warn("nothing arrives on " + named(dead) + ", so the objective leaves that out");
    }
}

void
WarnAbout(const Solution& solution, const Arguments& arguments)
{
    if (solution.value == 0 && solution.upperBound > 0)
    {
        Warn(std::string("found no schedule with a positive value") +
             (arguments.Has("--max-period") ? "; --max-period may be too short" : ""));
    }
}

void
WarnAbout(const Plan& plan, const Arguments& arguments)
{
    if (plan.kind == PlanKind::GIVEN)
    {
        return;
    }
    WarnAbout(plan.solution, arguments);
    if (const std::string why = StarvationInWords(plan); !why.empty())
    {
        Warn("the score is 0: " + why + "; a weight of 0 leaves a link or a flow out");
    }
    if (arguments.Has("--gap") &&
        plan.timetable.entries.size() > std::max<size_t>(1000, 20 * plan.deployment.links.size()) &&
        plan.burst == 1 && plan.solution.upperBound > 0)
    {
        Warn("one period lasts " + Short(ToSeconds(plan.timetable.period)) +
             " s, and a link may wait for much of it; a larger --gap or --max-period shortens it");
    }
    if (plan.conservative)
    {
        Warn("the SINR sets are too many to list, so the schedule is conservative; the bound is "
             "for the true model");
    }
}

} // namespace ns3::delaysched
