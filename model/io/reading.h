// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_READING_H
#define DELAY_SCHED_READING_H

#include "ns3/delay-sched-deployment.h"

#include <map>
#include <set>
#include <string>
#include <vector>

namespace ns3::delaysched
{

/// A unit or a sign that a reader took for granted. The plausibility check puts it to the test.
struct Assumption
{
    std::string place; ///< of a table's header
    std::string cure;  ///< how to say otherwise; empty if nothing was assumed
};

/// A number that belongs to a sender and a receiver.
struct PairSample
{
    Link pair;
    double value;
    double weight = 1; ///< in a mean
    size_t line = 0;   ///< of a log, if it is known
};

/// What is left to settle of measured delays, once all keys have their last value.
struct MeasuredDelays
{
    std::string place; ///< of the table; empty if there is none
    bool halved = false;
    bool waysStated = false; ///< the scenario says whether they are round trips
    /// If distances were measured: those of all paths, which still lack their delays.
    std::vector<PairSample> metres{};
    /// How far a log's values lie from their median, in seconds or as `metres` are.
    std::vector<PairSample> scatters{};
};

/// How files are decoded, and what had to be assumed.
struct Reading
{
    std::string encoding;
    std::vector<std::string> warnings;
    std::map<std::string, std::string> columns{}; ///< the user's heading for a role
    std::vector<std::string> notes{};             ///< what was read
    std::set<std::string> roles{};                ///< given, and found in a table of pairs
    std::string nodeFile{};                       ///< the position file, if there is one
    std::vector<std::string> nodePlaces{};        ///< "line 3: ", for each of its nodes
    std::vector<double> nodeHeights{};            ///< as it gives them, for each of its nodes
    Assumption heights{"", "z points up, so write a depth as a negative z"};
    Assumption metres{};     ///< that x and y are no degrees
    Assumption seconds{};    ///< of the delays
    Assumption distances{};  ///< that those between pairs are metres
    Assumption decibels{};   ///< of the losses
    bool lacksGains = false; ///< a channel table gave none
    MeasuredDelays delays{};
    /// A file that could also be read as fixed nodes is read as tracks.
    bool asksForTracks = false;
    std::vector<std::vector<std::string>> pointPlaces{}; ///< "line 3", for each point of each track

    bool NamesTimeColumn() const
    {
        return columns.count("time") > 0 && !columns.at("time").empty();
    }

    /// In metres above the sea. Far from the first node, the earth's curve makes z less than that.
    double HeightOf(const Deployment& site, uint32_t node) const
    {
        return nodeHeights.empty() ? site.positions[node].z : nodeHeights[node];
    }
};

/// Warns of the first of these cases, if there is any, and counts the rest. `path` comes before it.
inline void
WarnOfFirst(const std::string& path, const std::vector<std::string>& cases, Reading& reading)
{
    if (!cases.empty())
    {
        reading.warnings.push_back(
            path + ": " + cases[0] +
            (cases.size() > 1 ? " (and " + std::to_string(cases.size() - 1) + " more)" : ""));
    }
}

} // namespace ns3::delaysched

#endif // DELAY_SCHED_READING_H
