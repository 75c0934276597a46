// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_FIELD_FILE_H
#define DELAY_SCHED_FIELD_FILE_H

#include "io/csv.h"
#include "support.h"

#include <cmath>

namespace ns3::delaysched
{

using RoleHeadings = std::map<std::string, std::string>;
using TextPairs = std::vector<std::pair<std::string, std::string>>;

constexpr const char* OF_MATRIX = R"({"delays": "table"})";
constexpr const char* OF_CHANNEL = R"({"channel": "table"})";

/// A file and the table beside it, in which a | stands for the end of a line.
struct FieldFile
{
    Deployment site;
    std::string warnings;
    std::string notes;
    std::string error;

    explicit FieldFile(const std::string& text,
                       const std::string& table = "",
                       const RoleHeadings& columns = {},
                       const TextPairs& keys = {})
    {
        const Scratch scratch;
        scratch.Write("table", Replaced(table, {{"|", "\n"}}));
        const std::string path = scratch.Write("site", Replaced(text, {{"|", "\n"}}));
        const auto note = [&](const std::string& line) { notes += line; };
        error = MessageOf<Error>([&] {
            const Scenario read = ReadScenario(path, {"", columns, note, 1, keys});
            site = read.deployment.value();
            warnings = Listed(read.warnings);
        });
    }

    /// Each node's name and depth, or else the error.
    std::string Depths() const
    {
        std::vector<std::string> words;
        for (size_t node = 0; node < site.positions.size(); ++node)
        {
            words.push_back(site.nodes[node] + " " +
                            std::to_string(std::lround(-site.positions[node].z)));
        }
        return words.empty() ? error : Listed(words);
    }

    /// Each pair's delay, or else the error.
    std::string Delays() const
    {
        std::vector<std::string> words;
        for (const std::vector<Path>& row : site.paths)
        {
            for (const Path& path : row)
            {
                words.push_back(path.exists && path.delay.count() > 0 ? FormatDuration(path.delay)
                                                                      : "-");
            }
        }
        return words.empty() ? error : Listed(words);
    }

    /// Each pair's delivery in per cent, or else the error.
    std::string Deliveries() const
    {
        std::vector<std::string> words;
        for (const std::vector<double>& row : site.deliveries)
        {
            for (const double delivery : row)
            {
                words.push_back(std::to_string(std::lround(100 * delivery)));
            }
        }
        return words.empty() ? error : Listed(words);
    }
};

} // namespace ns3::delaysched

#endif // DELAY_SCHED_FIELD_FILE_H
