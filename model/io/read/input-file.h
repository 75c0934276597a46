// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_INPUT_FILE_H
#define DELAY_SCHED_INPUT_FILE_H

#include "core/stated-limits.h"
#include "deployment/propagation.h"
#include "io/csv.h"
#include "io/read/words.h"
#include "io/text-files.h"

#include "ns3/delay-sched-io.h"

#include <cmath>
#include <filesystem>

/// Throws an InputError. A macro, so that the message is put together only when it is needed.
#define REFUSE_IF(condition, message) ((condition) ? throw InputError(message) : void())

namespace ns3::delaysched
{

/// A file's text, and the reading that it is part of.
struct InputFile
{
    std::string path;
    Reading& reading;
    std::string text = ReadText(path, reading);

    /// The path of a file that this one names.
    std::string Beside(const std::string& name) const
    {
        return std::filesystem::path(path).parent_path() / name;
    }

    /// The number of the first such line before line `end`, or 0.
    size_t FirstLineThat(bool (*fits)(const std::string&), size_t end) const
    {
        size_t start = 0;
        for (size_t line = 1; line < end && start < text.size(); ++line)
        {
            const size_t stop = std::min(text.size(), text.find('\n', start));
            if (fits(text.substr(start, stop - start)))
            {
                return line;
            }
            start = stop + 1;
        }
        return 0;
    }

    void Warn(const std::string& what) const
    {
        reading.warnings.push_back(path + ": " + what);
    }

    /// Says how it was read.
    void Note(const std::string& what) const
    {
        reading.notes.push_back(path + ": " + what);
    }
};

/// Hands the file to the reader, and puts its path before any error of the reader's.
template <typename Reader, typename... Arguments>
auto
WithFile(const std::string& path, Reading& reading, const Reader& reader, Arguments&... arguments)
{
    const InputFile file{path, reading};
    return At(path, [&] { return reader(file, arguments...); });
}

inline std::string
LineOf(const CsvRow& row)
{
    return "line " + std::to_string(row.line);
}

} // namespace ns3::delaysched

#endif // DELAY_SCHED_INPUT_FILE_H
