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

/// How files are decoded, and what had to be assumed.
struct Reading
{
    std::string encoding;
    std::vector<std::string> warnings;
    std::map<std::string, std::string> columns{}; ///< the user's heading for a role
    std::vector<std::string> notes{};             ///< what was read
    std::set<std::string> roles{};                ///< that the tables read so far can have
    /// How to say that heights were meant as depths, and that bare delays are not seconds.
    std::string heightCure = "z points up, so write a depth as a negative z";
    std::string delayCure{};
    bool lacksGains = false; ///< a channel table gave none
};

/// Warns of the first of these cases, if there is any, and counts the rest.
void WarnOfFirst(const std::vector<std::string>& cases, Reading& reading);

/// The file's bytes. \throws Error past the limit on its size
std::string ReadBytes(const std::string& path);

/// The file in UTF-8, without a byte-order mark, and with every line ending in a line feed.
std::string ReadText(const std::string& path, Reading& reading);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_TEXT_FILES_H
