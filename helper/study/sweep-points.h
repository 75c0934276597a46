// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_SWEEP_POINTS_H
#define DELAY_SCHED_SWEEP_POINTS_H

#include "ns3/delay-sched-sweep.h"

#include <map>
#include <tuple>

namespace ns3::delaysched
{

/// One comparison of a sweep.
struct SweepPoint
{
    std::string name;      ///< of its scenario
    Deployment deployment; ///< completed
    ComparisonOptions options;
    std::vector<std::string> values; ///< one for each of SweepPoints::Columns
};

/// Every combination of a sweep's settings, in a fixed order.
class SweepPoints
{
  public:
    /// Reads the scenarios, and checks each point. \throws Error
    explicit SweepPoints(const Sweep& sweep);

    size_t Count() const
    {
        return m_count;
    }

    size_t RowsPerPoint() const;
    /// The headings that follow the released ones.
    std::vector<std::string> Columns() const;
    SweepPoint PointAt(size_t point) const;

  private:
    /// A list of the sweep as a Variation, or the scenarios under an empty key.
    struct Dimension : Variation
    {
        std::string column{}; ///< empty if a released column holds the value
    };

    /// What tells the points' deployments apart: the scenario, any seed that draws it, and keys.
    using Site = std::tuple<size_t, uint64_t, decltype(ReadingOptions::keys)>;

    void AddDimension(Variation variation, const std::string& column);
    /// The index of the value in each dimension, and last that of the seed.
    std::vector<size_t> IndicesOf(size_t point) const;
    uint64_t SeedAt(size_t point) const;
    Site SiteAt(size_t point) const;
    std::pair<std::string, Deployment> Read(const Site& site) const;

    const Sweep& m_sweep;
    std::vector<Dimension> m_dimensions; ///< the first changes fastest
    size_t m_count = 1;
    /// With their names. Read once, so that no edit of a file can change a sweep that runs.
    std::map<Site, std::pair<std::string, Deployment>> m_sites;
};

} // namespace ns3::delaysched

#endif // DELAY_SCHED_SWEEP_POINTS_H
