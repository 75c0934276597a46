// SPDX-License-Identifier: GPL-2.0-only

#include "io/read/arrival-paths.h"

#include "io/read/arrivals-file.h"
#include "io/read/value-range.h"

#include <limits>

namespace ns3::delaysched
{

namespace
{

/// Metres by which a node may lie outside the grid, since either may have been rounded.
constexpr double GRID_ROUNDING = 0.5;
/// In m/s. A delay is far from linear in depth and range, but its excess over a straight ray at
/// about the speed of sound nearly is. So that is what is interpolated.
constexpr double STRAIGHT_RAY_SPEED = 1500;

/// A point of an axis, and its part in a value between two.
struct GridWeight
{
    size_t index;
    double weight;
};

/// The depths or the ranges of a grid.
class GridAxis
{
  public:
    /// They may stand in any order. Those below `least` are left out.
    explicit GridAxis(const std::vector<double>& metres, double least = -HUGE_VAL)
    {
        for (size_t index = 0; index < metres.size(); ++index)
        {
            if (metres[index] >= least)
            {
                m_indices.emplace(metres[index], index);
            }
        }
    }

    bool IsEmpty() const
    {
        return m_indices.empty();
    }

    bool Covers(double metres) const
    {
        return metres >= Least() - GRID_ROUNDING && metres <= Most() + GRID_ROUNDING;
    }

    /// The one or two points around a place that it covers.
    std::vector<GridWeight> Around(double metres) const
    {
        metres = std::clamp(metres, Least(), Most());
        const auto above = m_indices.lower_bound(metres);
        if (above->first == metres)
        {
            return {{above->second, 1}};
        }
        const auto below = std::prev(above);
        const double part = (metres - below->first) / (above->first - below->first);
        return {{below->second, 1 - part}, {above->second, part}};
    }

    std::string InWords() const
    {
        return Figures(Least()) + (Least() == Most() ? "" : " to " + Figures(Most())) + " m";
    }

  private:
    double Least() const
    {
        return m_indices.begin()->first;
    }

    double Most() const
    {
        return m_indices.rbegin()->first;
    }

    std::map<double, size_t> m_indices;
};

/// Where a pair lies in the grid's plane.
struct PairGeometry
{
    double sourceDepth;
    double receiverDepth;
    double range;

    double StraightDelay() const
    {
        return std::hypot(range, sourceDepth - receiverDepth) / STRAIGHT_RAY_SPEED;
    }
};

/// At a range of 0, Bellhop finds nothing, or writes a huge amplitude in place of an infinite one.
double
LeastRangeOf(const ArrivalGrid& grid)
{
    for (size_t point = 0; point < grid.points.size(); ++point)
    {
        const std::optional<Echoes>& echoes = grid.points[point];
        if (grid.ranges[point % grid.ranges.size()] == 0 && (!echoes || echoes->gainDb > 0))
        {
            return std::numeric_limits<double>::min();
        }
    }
    return 0;
}

/// The paths of a site's pairs through a grid of arrivals.
class GridPaths
{
  public:
    GridPaths(const ArrivalGrid& grid, const Deployment& site, const Reading& reading)
        : m_grid(grid),
          m_site(site),
          m_reading(reading),
          m_sources(grid.sourceDepths),
          m_receivers(grid.receiverDepths),
          m_ranges(grid.ranges, LeastRangeOf(grid))
    {
        REFUSE_IF(m_ranges.IsEmpty(), "the grid needs a range above 0");
    }

    /// Whether the sender lies among the sources' depths, and the receiver among the receivers'.
    bool CoversDepths(const Link& pair) const
    {
        return m_sources.Covers(DepthOf(pair.sender)) && m_receivers.Covers(DepthOf(pair.receiver));
    }

    /// A direction that the grid lacks takes the other's path. Refuses a pair with neither.
    Path Between(Link pair) const
    {
        if (!CoversDepths(pair))
        {
            std::swap(pair.sender, pair.receiver);
        }
        REFUSE_IF(!CoversDepths(pair), WhyOutsideDepths({pair.receiver, pair.sender}));
        const double apart =
            Distance(m_site.positions[pair.sender], m_site.positions[pair.receiver]);
        const double deeper = DepthOf(pair.receiver) - DepthOf(pair.sender);
        const double range = std::sqrt(std::max(0.0, apart * apart - deeper * deeper));
        REFUSE_IF(!m_ranges.Covers(range),
                  NameOf(pair.receiver) + " lies at a range of " + Figures(range) + " m from " +
                      NameOf(pair.sender) + ", outside the grid's " + m_ranges.InWords());
        return At(LinkName(m_site, pair), [&] {
            return Interpolated({DepthOf(pair.sender), DepthOf(pair.receiver), range});
        });
    }

    std::string InWords() const
    {
        return "sources at " + m_sources.InWords() + ", receivers at " + m_receivers.InWords() +
               " and ranges of " + m_ranges.InWords();
    }

  private:
    double DepthOf(uint32_t node) const
    {
        return 0 - m_reading.HeightOf(m_site, node);
    }

    std::string NameOf(uint32_t node) const
    {
        return "'" + m_site.nodes[node] + "'";
    }

    std::string WhyOutsideDepths(const Link& pair) const
    {
        const auto placed = [&](uint32_t node) {
            return NameOf(node) + ", at a depth of " + Figures(DepthOf(node)) + " m,";
        };
        const std::string grid = "the grid has sources at " + m_sources.InWords() +
                                 " and receivers at " + m_receivers.InWords();
        for (const uint32_t node : {pair.sender, pair.receiver})
        {
            if (!m_sources.Covers(DepthOf(node)) && !m_receivers.Covers(DepthOf(node)))
            {
                return placed(node) + " lies outside: " + grid;
            }
        }
        return "neither " + placed(pair.sender) + " nor " + placed(pair.receiver) +
               " lies among the " +
               (m_sources.Covers(DepthOf(pair.sender)) ? "receivers: " : "sources: ") + grid;
    }

    /// A point where nothing arrives has no delay to give, and weakens the gain by its weight.
    Path Interpolated(const PairGeometry& pair) const
    {
        Echoes sum{0, 0, 0};
        double heard = 0;
        for (const GridWeight& source : m_sources.Around(pair.sourceDepth))
        {
            for (const GridWeight& receiver : m_receivers.Around(pair.receiverDepth))
            {
                for (const GridWeight& range : m_ranges.Around(pair.range))
                {
                    const auto& echoes = m_grid.At(source.index, receiver.index, range.index);
                    if (!echoes)
                    {
                        continue;
                    }
                    const PairGeometry point{m_grid.sourceDepths[source.index],
                                             m_grid.receiverDepths[receiver.index],
                                             m_grid.ranges[range.index]};
                    const double weight = source.weight * receiver.weight * range.weight;
                    sum.delay += weight * (echoes->delay - point.StraightDelay());
                    sum.spread += weight * echoes->spread;
                    sum.gainDb += weight * echoes->gainDb;
                    heard += weight;
                }
            }
        }
        const double gainDb = heard > 0 ? sum.gainDb / heard + 10 * std::log10(heard) : -HUGE_VAL;
        if (!(gainDb >= -MAX_LOSS_DB))
        {
            return {false};
        }
        REFUSE_IF(
            gainDb > 0,
            "the arrivals are " + Figures(gainDb, 3) +
                " dB louder than the source at 1 m; only those of a point source can be read");
        const double delay = std::max(0.0, pair.StraightDelay() + sum.delay / heard);
        return {true, FromSeconds(delay), FromSeconds(sum.spread / heard), gainDb};
    }

    const ArrivalGrid& m_grid;
    const Deployment& m_site;
    const Reading& m_reading;
    GridAxis m_sources;
    GridAxis m_receivers;
    GridAxis m_ranges;
};

void
NoteArrivalPaths(const InputFile& file,
                 const ArrivalGrid& grid,
                 const GridPaths& paths,
                 const Deployment& site)
{
    ValueRange delays;
    ValueRange spreads;
    ValueRange gains;
    Strings mirrored;
    Strings unheard;
    for (uint32_t sender = 0; sender < site.nodes.size(); ++sender)
    {
        for (uint32_t receiver = 0; receiver < site.nodes.size(); ++receiver)
        {
            if (sender == receiver)
            {
                continue;
            }
            if (!paths.CoversDepths({sender, receiver}))
            {
                mirrored.push_back(
                    LinkName(site, {sender, receiver}) +
                    " lies outside the grid's depths, and takes the other direction's path");
            }
            const Path& path = site.paths[sender][receiver];
            if (!path.exists)
            {
                unheard.push_back(LinkName(site, {sender, receiver}) +
                                  " has no arrivals, and so no path");
                continue;
            }
            delays.Take(ToSeconds(path.delay));
            spreads.Take(ToSeconds(path.spread));
            gains.Take(path.gainDb);
        }
    }
    WarnOfFirst(file.path, mirrored, file.reading);
    WarnOfFirst(file.path, unheard, file.reading);
    file.Note("Bellhop's arrivals at " + Figures(grid.frequencyHz) + " Hz, interpolated between " +
              paths.InWords() + "; the strongest with 95% of the energy count" +
              delays.Text("delays", " s") + spreads.Text("spreads", " s") +
              gains.Text("gains", " dB") +
              (grid.hasAbsorption ? ", with the absorption of the imaginary delays"
                                  : ", to which no absorption is added"));
}

} // namespace

void
ReadArrivalPaths(const InputFile& file, Deployment& site)
{
    const ArrivalGrid grid = ReadArrivalGrid(file.text);
    const uint32_t count = site.nodes.size();
    REFUSE_IF(site.positions.empty(),
              "Bellhop's arrivals need the nodes' positions; give those under the key 'nodes'");
    RequireAtMost(count, MAX_TABLE_NODES, "nodes for Bellhop's arrivals");
    const GridPaths paths(grid, site, file.reading);
    site.paths.assign(count, std::vector<Path>(count));
    for (uint32_t sender = 0; sender < count; ++sender)
    {
        for (uint32_t receiver = 0; receiver < count; ++receiver)
        {
            if (sender != receiver)
            {
                site.paths[sender][receiver] = paths.Between({sender, receiver});
            }
        }
    }
    site.pathsHaveGains = true;
    site.statedSpreads.assign(count, std::vector<bool>(count, true));
    NoteArrivalPaths(file, grid, paths, site);
}

} // namespace ns3::delaysched
