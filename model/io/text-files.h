// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_TEXT_FILES_H
#define DELAY_SCHED_TEXT_FILES_H

#include <map>
#include <set>
#include <string>
#include <vector>

namespace ns3::delaysched
{

/// For the message on a file of any other format.
constexpr const char* READABLE_FORMATS =
    "The accepted formats are JSON, text tables such as CSV, GeoJSON points and GPX waypoints";

/// A unit or a sign that a reader took for granted. The plausibility check puts it to the test.
struct Assumption
{
    std::string place; ///< of a table's header
    std::string cure;  ///< how to say otherwise; empty if nothing was assumed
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
    Assumption heights{"", "z points up, so write a depth as a negative z"};
    Assumption metres{};     ///< that x and y are no degrees
    Assumption seconds{};    ///< of the delays
    Assumption decibels{};   ///< of the losses
    bool lacksGains = false; ///< a channel table gave none
};

/// Warns of the first of these cases, if there is any, and counts the rest. `path` comes before it.
void WarnOfFirst(const std::string& path, const std::vector<std::string>& cases, Reading& reading);

/// The file's bytes. \throws Error past the limit on its size
std::string ReadBytes(const std::string& path);

/// The file in UTF-8, without a byte-order mark, and with every line ending in a line feed.
std::string ReadText(const std::string& path, Reading& reading);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_TEXT_FILES_H
