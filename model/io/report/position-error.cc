// SPDX-License-Identifier: GPL-2.0-only

#include "io/report/position-error.h"

#include "core/random.h"
#include "core/stated-limits.h"
#include "deployment/overlaps.h"
#include "deployment/propagation.h"
#include "deployment/uncertainty.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace ns3::delaysched
{

namespace
{

/// The errors, as parts of the greatest.
constexpr std::array ERROR_STEPS{0.0, 1e-4, 1e-3, 3e-3, 0.01, 0.03, 0.1, 0.2, 0.5, 1.0};
/// A mean over this many seas is smooth enough to draw.
constexpr size_t MOST_SEAS = 20;
/// A check costs its transmissions times its nodes. So many in all take a second or two.
constexpr double MOST_CHECKED_ARRIVALS = 1e7;

/// A power of ten at which plans break: beyond the radii, and near a packet's length in space.
double
GreatestError(const Plan& plan)
{
    const Deployment& deployment = plan.deployment;
    double extent = 1;
    double radius = 0;
    for (uint32_t node = 0; node < deployment.nodes.size(); ++node)
    {
        extent = std::max(extent, Distance(deployment.positions[0], deployment.positions[node]));
        radius = std::max(radius, RadiusOf(deployment, node));
    }
    const double packet = SpeedOf(deployment) * ToSeconds(plan.timetable.packet);
    return std::pow(10, std::ceil(std::log10(std::max(std::min(packet, extent) / 4, 5 * radius))));
}

Position
RandomDirection(Random& random)
{
    const auto uniform = [&] { return std::ldexp(static_cast<double>(random.Next()), -64); };
    const double z = 2 * uniform() - 1;
    const double bearing = 2 * M_PI * uniform();
    const double level = std::sqrt(1 - z * z);
    return {level * std::cos(bearing), level * std::sin(bearing), z};
}

/// The stated paths, with the delays of nodes that have moved so far in these directions.
std::vector<std::vector<Path>>
MovedPaths(const Deployment& deployment, const std::vector<Position>& directions, double metres)
{
    std::vector<Position> moved = deployment.positions;
    for (size_t node = 0; node < moved.size(); ++node)
    {
        moved[node].x += metres * directions[node].x;
        moved[node].y += metres * directions[node].y;
        moved[node].z += metres * directions[node].z;
    }
    std::vector<std::vector<Path>> paths(moved.size());
    for (uint32_t sender = 0; sender < moved.size(); ++sender)
    {
        for (uint32_t receiver = 0; receiver < moved.size(); ++receiver)
        {
            Path& path = paths[sender].emplace_back(PathBetween(deployment, sender, receiver));
            const double farther =
                Distance(moved[sender], moved[receiver]) -
                Distance(deployment.positions[sender], deployment.positions[receiver]);
            const double seconds = ToSeconds(path.delay) + farther / SpeedOf(deployment);
            path.delay = FromSeconds(std::clamp<double>(seconds, 0, MAX_SECONDS));
        }
    }
    return paths;
}

double
PartKept(const Plan& plan, const std::vector<std::vector<Path>>& paths)
{
    Deployment sea = Exact(plan.deployment);
    sea.paths = paths;
    sea.pathsHaveGains = true;
    const Timetable& timetable = plan.timetable;
    double sent = 0;
    for (size_t entry = 0; entry < timetable.entries.size(); ++entry)
    {
        sent += ToSeconds(LengthOf(timetable, entry));
    }
    double lost = 0;
    for (const LostPacket& each : LostPackets(sea, timetable, {}))
    {
        lost += ToSeconds(LengthOf(timetable, each.entry)) /
                static_cast<double>(ProtectedAt(sea, timetable, each.entry).size());
    }
    return sent > 0 ? std::max(0.0, 1 - lost / sent) : 0;
}

} // namespace

std::optional<PositionErrorCurves>
CurvesOfPositionError(const std::vector<const Plan*>& plans, uint64_t seed)
{
    double arrivals = 0;
    for (const Plan* plan : plans)
    {
        const size_t nodes = plan->deployment.nodes.size();
        if (plan->deployment.positions.empty() || nodes != plans[0]->deployment.nodes.size())
        {
            return std::nullopt;
        }
        arrivals += static_cast<double>(ERROR_STEPS.size() * nodes *
                                        (plan->timetable.entries.size() + nodes));
    }
    if (plans.empty() || arrivals > MOST_CHECKED_ARRIVALS)
    {
        return std::nullopt;
    }
    const Deployment& site = plans[0]->deployment;
    PositionErrorCurves curves;
    curves.seas = std::min(MOST_SEAS, static_cast<size_t>(MOST_CHECKED_ARRIVALS / arrivals));
    curves.kept.assign(plans.size(), std::vector<double>(ERROR_STEPS.size()));
    for (const double step : ERROR_STEPS)
    {
        curves.metres.push_back(step * GreatestError(*plans[0]));
    }
    Random random(seed);
    std::vector<Position> directions(site.nodes.size());
    for (size_t sea = 0; sea < curves.seas; ++sea)
    {
        std::generate(directions.begin(), directions.end(), [&] {
            return RandomDirection(random);
        });
        for (size_t error = 0; error < curves.metres.size(); ++error)
        {
            const auto paths = MovedPaths(site, directions, curves.metres[error]);
            for (size_t plan = 0; plan < plans.size(); ++plan)
            {
                curves.kept[plan][error] +=
                    PartKept(*plans[plan], paths) / static_cast<double>(curves.seas);
            }
        }
    }
    return curves;
}

} // namespace ns3::delaysched
