// SPDX-License-Identifier: GPL-2.0-only

#include "deployment/uncertainty.h"

#include "core/stated-limits.h"
#include "deployment/propagation.h"

#include <cmath>

namespace ns3::delaysched
{

Uncertainty
UncertaintyOf(const Deployment& deployment)
{
    return deployment.uncertainty.value_or(Uncertainty{});
}

double
RadiusOf(const Deployment& deployment, uint32_t node)
{
    const double common = deployment.uncertainty ? deployment.uncertainty->position : 0;
    return deployment.radii.empty() ? common : deployment.radii.at(node).value_or(common);
}

bool
AllHaveRadii(const Deployment& deployment)
{
    const auto& radii = deployment.radii;
    return !radii.empty() && std::count(radii.begin(), radii.end(), std::nullopt) == 0;
}

bool
IsExact(const Deployment& deployment)
{
    for (uint32_t node = 0; node < deployment.nodes.size(); ++node)
    {
        if (RadiusOf(deployment, node) > 0)
        {
            return false;
        }
    }
    const Uncertainty uncertainty = UncertaintyOf(deployment);
    return uncertainty.speed == 0 && uncertainty.clock.count() == 0 &&
           uncertainty.delay.count() == 0;
}

bool
HasFixedDelays(const Deployment& deployment)
{
    return IsExact(deployment) && deployment.tracks.empty();
}

Deployment
Exact(Deployment deployment)
{
    deployment.uncertainty.reset();
    deployment.radii.clear();
    return deployment;
}

void
CheckUncertainty(const Deployment& deployment,
                 const Uncertainty& uncertainty,
                 const std::string& place)
{
    const double speed = SpeedOf(deployment);
    const auto requireSize = [](const std::string& name, double value, double seconds) {
        if (!(value >= 0 && std::isfinite(value)))
        {
            throw InputError(name + ": must be finite and not negative, but is " + Figures(value));
        }
        if (seconds > MAX_SECONDS)
        {
            throw LimitError(name + ": shifts a signal by more than " +
                             std::to_string(MAX_SECONDS) + " s");
        }
    };
    const auto requireBelowSpeed = [&](const std::string& name, double value, double limit) {
        requireSize(name, value, 0);
        if (value >= limit)
        {
            throw InputError(name + ": " + Figures(value) + " m/s must be less than " +
                             Figures(limit, 9) + " m/s, the speed of the signals");
        }
    };
    requireBelowSpeed(place + ": speed", uncertainty.speed, speed);
    const double slowest = speed - uncertainty.speed;
    requireBelowSpeed(place + ": motion", uncertainty.motion, slowest);
    const auto requireRadius = [&](const std::string& name, double radius) {
        requireSize(name, radius, radius / slowest);
        if (radius > 0 && deployment.positions.empty())
        {
            throw InputError(name + ": the scenario has delays but no positions; give the "
                                    "uncertainty of each path as a time, as in delay=10ms");
        }
    };
    requireRadius(place + ": position", uncertainty.position);
    requireSize(place + ": clock", ToSeconds(uncertainty.clock), ToSeconds(uncertainty.clock));
    requireSize(place + ": delay", ToSeconds(uncertainty.delay), ToSeconds(uncertainty.delay));
    if (!deployment.radii.empty() && deployment.radii.size() != deployment.nodes.size())
    {
        throw InputError("radii: give one for each node, or none");
    }
    for (size_t node = 0; node < deployment.radii.size(); ++node)
    {
        requireRadius("nodes: the radius of '" + deployment.nodes[node] + "'",
                      deployment.radii[node].value_or(0));
    }
}

} // namespace ns3::delaysched
