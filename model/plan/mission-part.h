// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_MISSION_PART_H
#define DELAY_SCHED_MISSION_PART_H

#include "plan/problem/problem.h"

namespace ns3::delaysched
{

/// A mission while only some of its links hold: those, and the demands that they can serve.
class MissionPart
{
  public:
    /// `whole` is the problem of a mission's deployment at any one moment.
    MissionPart(const Problem& whole, std::vector<uint32_t> links);

    /// Indices in the whole, in order.
    const std::vector<uint32_t>& Links() const
    {
        return m_links;
    }

    /// Likewise, of the demands with a positive weight that it serves.
    const std::vector<uint32_t>& Served() const
    {
        return m_served;
    }

    /// One for each of those, by its links' indices in the whole.
    const std::vector<std::vector<uint32_t>>& ShortestRoutes() const
    {
        return m_routes;
    }

    /// Without tracks; During gives it those of any span.
    const Deployment& Site() const
    {
        return m_site;
    }

    /// With the weights of its demands, and their part of the load.
    const SolveOptions& Options() const
    {
        return m_options;
    }

    /// With the indices of the whole.
    Timetable InWhole(Timetable timetable) const;
    std::vector<Route> InWhole(std::vector<Route> routes) const;

  private:
    void TakeLinksAsDemands(const Problem& whole);
    void FindFlowsWithARoute(const Problem& whole);

    std::vector<uint32_t> m_links;
    std::vector<uint32_t> m_demands;
    std::vector<uint32_t> m_served;
    std::vector<std::vector<uint32_t>> m_routes;
    Deployment m_site;
    SolveOptions m_options;
};

/// For each demand of a completed mission, whether it has a positive weight, and at some time a
/// chain of links that all hold.
std::vector<bool> DemandsEverServed(const Deployment& mission,
                                    const std::vector<Rational>& weights);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_MISSION_PART_H
