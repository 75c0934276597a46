// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_FUZZ_INPUT_H
#define DELAY_SCHED_FUZZ_INPUT_H

#include "ns3/delay-sched-io.h"

#include <fstream>
#include <sstream>

namespace ns3::delaysched
{

/// An input has up to three parts, between lines of @@: two files, and lines of KEY=VALUE.
struct FuzzInput
{
    std::vector<std::string> parts{""};

    FuzzInput(const uint8_t* data, size_t size)
    {
        const std::string_view mark = "\n@@\n";
        std::string text(data, data + size);
        for (size_t at = text.find(mark); at != std::string::npos; at = text.find(mark))
        {
            parts.insert(parts.end() - 1, text.substr(0, at));
            text.erase(0, at + mark.size());
        }
        parts.back() = text;
        parts.resize(3);
    }

    /// Writes a part into the working directory. \return its name
    std::string Save(size_t part, const std::string& name) const
    {
        std::ofstream(name, std::ios::binary) << parts[part];
        return name;
    }

    /// Lines that begin with a colon give columns, and the others keys.
    ReadingOptions Options() const
    {
        ReadingOptions options;
        std::istringstream lines(parts[2]);
        for (std::string key, value; std::getline(lines, key, '=') && std::getline(lines, value);)
        {
            if (key.rfind(':', 0) == 0)
            {
                options.columns[key.substr(1)] = value;
            }
            else if (value.find('/') == std::string::npos)
            {
                options.keys.emplace_back(key, value);
            }
        }
        return options;
    }
};

/// Reads a site as the command does. A refusal is a right answer; any other exception is a finding.
inline void
TrySite(const std::string& source, const ReadingOptions& options)
{
    // Listing the links of a large site takes long, and reaches no parser.
    constexpr size_t MOST_NODES_COMPLETED = 30;
    try
    {
        const std::optional<Deployment> site = ReadScenario(source, options).deployment;
        if (site && site->nodes.size() <= MOST_NODES_COMPLETED)
        {
            Completed(*site);
        }
    }
    catch (const Error&)
    {
        return;
    }
}

} // namespace ns3::delaysched

#endif // DELAY_SCHED_FUZZ_INPUT_H
