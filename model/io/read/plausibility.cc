// SPDX-License-Identifier: GPL-2.0-only

// What the readers make of a file is checked here once, for all formats. The deployment is not yet
// completed, and Completed refuses what is impossible.

#include "core/stated-limits.h"
#include "io/csv.h"
#include "io/read/site-readers.h"

#include <algorithm>

namespace ns3::delaysched
{

namespace
{

/// Metres. Survey heights of a surface buoy are off by about this much.
constexpr double HIGHEST_AFLOAT = 1;
constexpr double DEEPEST_SEA = 11000;
/// Metres; few acoustic modems reach so far. In seconds, it is the milliseconds of a site of 30 m.
constexpr double LONGEST_PATH_IN_WATER = 30e3;
/// Metres; farther than a geostationary satellite.
constexpr double LONGEST_PATH_ON_RADIO = 100e6;
/// Metres; less than a transducer measures.
constexpr double SMALLEST_SITE = 0.05;
/// Bent rays and a wrong speed explain less than this ratio between two figures for one path.
constexpr double WIDEST_DISAGREEMENT = 3;
/// Sound is slower than this in air, and faster in any water.
constexpr double SLOWEST_IN_WATER = 1000;
constexpr size_t MOST_NODES_NAMED = 6;

class PlausibilityCheck
{
  public:
    PlausibilityCheck(const std::string& source, const Deployment& site, Reading& reading)
        : m_source(source),
          m_site(site),
          m_reading(reading),
          m_count(static_cast<uint32_t>(site.nodes.size())),
          m_inWater(site.medium == Medium::ACOUSTIC && SpeedOf(site) >= SLOWEST_IN_WATER &&
                    SpeedOf(site) < 2 * SLOWEST_IN_WATER)
    {
    }

    void CheckPositions() const
    {
        const std::vector<Position>& places = m_site.positions;
        if (!m_inWater || places.size() != m_count)
        {
            return;
        }
        WarnOf([&](uint32_t node) { return places[node].z > HIGHEST_AFLOAT; },
               "above the sea, in the air: ",
               m_reading.heightCure);
        // Where the signal has a reach, CheckHearing names the strays.
        const bool wide =
            m_site.interference.model == Interference::Model::ALL && m_site.paths.empty() &&
            WarnOf(
                [&](uint32_t node) {
                    return Distance(places[node], places[0]) >
                           WIDEST_DISAGREEMENT * LONGEST_PATH_IN_WATER;
                },
                "more than " + Figures(WIDEST_DISAGREEMENT * LONGEST_PATH_IN_WATER / 1000) +
                    " km from '" + m_site.nodes[0] + "', yet taken to hear it: ",
                "check the coordinates and their units, or give the interference a range");
        WarnOf([&](uint32_t node) { return !wide && places[node].z < -DEEPEST_SEA; },
               "deeper than any sea: ",
               "check the unit of the depths");
    }

    void CheckDelays() const
    {
        ValueRange metres;
        std::vector<std::string> doubts;
        for (uint32_t a = 0; a < m_site.paths.size(); ++a)
        {
            for (uint32_t b = 0; b < m_count; ++b)
            {
                const Path& path = m_site.paths[a][b];
                if (a == b || !path.exists)
                {
                    continue;
                }
                const double length = metres.Take(ToSeconds(path.delay) * SpeedOf(m_site));
                const bool placed = m_site.positions.size() == m_count;
                const double other = placed ? Distance(m_site.positions[a], m_site.positions[b])
                                            : ToSeconds(m_site.paths[b][a].delay) * SpeedOf(m_site);
                if (doubts.empty() &&
                    (length == 0 ? !placed || other > 0
                                 : other > 0 && std::max(length / other, other / length) >
                                                    WIDEST_DISAGREEMENT))
                {
                    doubts.push_back(
                        "the delay of " + LinkName(m_site, {a, b}) + ", " +
                        FormatDuration(path.delay) + ", stands for " + Figures(length, 4) + " m" +
                        (length == 0 && other == 0
                             ? "; if they never hear each other, leave the cell or the row out, "
                               "with null in JSON"
                             : (placed ? ", but their positions for " : ", but the way back for ") +
                                   Figures(other, 4) + " m"));
                }
            }
        }
        const double longest =
            m_inWater ? LONGEST_PATH_IN_WATER
                      : (m_site.medium == Medium::RADIO ? LONGEST_PATH_ON_RADIO : HUGE_VAL);
        if (metres.most > longest && !m_reading.delayCure.empty())
        {
            Warn("the delays are taken as seconds, so the longest stands for " +
                 Figures(metres.most / 1000, 4) + " km; " + m_reading.delayCure);
        }
        else if (m_inWater && metres.most > 0 && metres.most < SMALLEST_SITE)
        {
            Warn("the longest delay stands for " + Figures(metres.most, 2) +
                 R"( m of water; on radio, give "medium": "radio")");
        }
        else if (!doubts.empty())
        {
            Warn(doubts[0]);
        }
        if (m_reading.lacksGains && m_site.interference.model == Interference::Model::SINR)
        {
            Warn("the channel table has no gain or loss in dB, so the SINR follows from the "
                 "distances that its delays stand for");
        }
    }

    /// Where the links are not listed, a node without any would be left out in silence.
    void CheckHearing() const
    {
        const bool allHear =
            m_site.interference.model == Interference::Model::ALL && m_site.paths.empty();
        if (!m_site.links.empty() || allHear ||
            (m_site.paths.empty() && m_site.positions.size() != m_count))
        {
            return;
        }
        const auto hears = [&](uint32_t sender, uint32_t receiver) {
            return sender != receiver && Decodable(m_site, FaintestPath(m_site, sender, receiver));
        };
        // Each island is named by its first node.
        std::vector<uint32_t> islandOf(m_count, m_count);
        std::vector<size_t> sizes(m_count);
        for (uint32_t first = 0; first < m_count; ++first)
        {
            for (std::vector<uint32_t> open(islandOf[first] == m_count ? 1 : 0, first);
                 !open.empty();
                 ++sizes[first])
            {
                const uint32_t node = open.back();
                open.pop_back();
                islandOf[node] = first;
                for (uint32_t other = first + 1; other < m_count; ++other)
                {
                    if (islandOf[other] == m_count && (hears(node, other) || hears(other, node)))
                    {
                        islandOf[open.emplace_back(other)] = first;
                    }
                }
            }
        }
        const auto mainland =
            static_cast<uint32_t>(std::max_element(sizes.begin(), sizes.end()) - sizes.begin());
        if (sizes[mainland] == 1)
        {
            return;
        }
        WarnOf(
            [&](uint32_t node) {
                uint32_t other = 0;
                while (other < m_count && !hears(node, other))
                {
                    ++other;
                }
                return other == m_count;
            },
            "heard by nobody, and so without a link: ",
            "the results are for the other nodes");
        WarnOf(
            [&](uint32_t node) { return islandOf[node] != mainland && sizes[islandOf[node]] > 1; },
            "cut off from '" + m_site.nodes[mainland] + "' and the nodes that it reaches: ",
            "no link joins the two");
    }

  private:
    void Warn(const std::string& text) const
    {
        m_reading.warnings.push_back(m_source + ": " + text);
    }

    /// \return whether it holds for any node
    template <typename Holds>
    bool WarnOf(const Holds& holds, const std::string& what, const std::string& advice) const
    {
        std::vector<std::string> names;
        for (uint32_t node = 0; node < m_count; ++node)
        {
            names.insert(names.end(), holds(node) ? 1 : 0, "'" + m_site.nodes[node] + "'");
        }
        if (!names.empty())
        {
            Warn(what + Listed(names, MOST_NODES_NAMED) + "; " + advice);
        }
        return !names.empty();
    }

    const std::string& m_source;
    const Deployment& m_site;
    Reading& m_reading;
    uint32_t m_count;
    bool m_inWater;
};

} // namespace

void
CheckPlausibility(const std::string& source, const Deployment& deployment, Reading& reading)
{
    for (const std::string& name : deployment.nodes)
    {
        At(source, [&] { RequireAtMost(name.size(), LONGEST_NAME, "bytes in a node's name"); });
        if (name.find('\0') != std::string::npos)
        {
            throw InputError(source + ": the name '" + name.substr(0, name.find('\0')) +
                             "' goes on with a zero byte");
        }
    }
    if (deployment.nodes.size() < 2 || deployment.nodes.size() > MAX_NODES ||
        !(SpeedOf(deployment) > 0))
    {
        return;
    }
    const PlausibilityCheck check(source, deployment, reading);
    check.CheckPositions();
    check.CheckDelays();
    try
    {
        check.CheckHearing();
    }
    catch (const Error&)
    {
        // A path is impossibly long. Completed says so, and names the node.
        return;
    }
}

} // namespace ns3::delaysched
