// SPDX-License-Identifier: GPL-2.0-only

#include "plan/forecast.h"

#include "deployment/losses.h"
#include "plan/finish.h"
#include "plan/mission-part.h"
#include "plan/route/cheapest.h"

namespace ns3::delaysched
{

bool
CarriesFractions(const Plan& plan)
{
    return CarriesFractions(plan.deployment, plan.timetable);
}

std::vector<RouteTraffic>
TrafficOf(const Plan& plan)
{
    return TrafficOf(plan.deployment, DraftOf(plan));
}

bool
EverHasARoute(const Deployment& mission, uint32_t flow)
{
    std::vector<Rational> weights(mission.flows.size());
    weights.at(flow) = 1;
    return DemandsEverServed(mission, weights)[flow];
}

double
PredictedDelay(const Plan& plan, const SolveOptions& options)
{
    return PredictedDelay(plan.deployment,
                          plan.timetable,
                          RoutesOf(plan),
                          LoadOf(plan.deployment, options));
}

std::vector<std::vector<uint32_t>>
FewestTransmissions(const Deployment& deployment)
{
    std::vector<std::vector<uint32_t>> routes;
    if (deployment.flows.empty())
    {
        return routes;
    }
    const std::vector weights(deployment.flows.size(), 1.0);
    for (RatedRoute& route : ShortestRoutes(deployment, YieldsOf(deployment), weights))
    {
        routes.push_back(std::move(route.links));
    }
    return routes;
}

} // namespace ns3::delaysched
