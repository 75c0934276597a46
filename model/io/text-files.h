// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_TEXT_FILES_H
#define DELAY_SCHED_TEXT_FILES_H

#include "io/reading.h"

namespace ns3::delaysched
{

/// For the message on a file of any other format.
constexpr const char* READABLE_FORMATS = "The accepted formats are JSON, text tables such as CSV, "
                                         "GeoJSON points and GPX waypoints and tracks";

/// The file's bytes. \throws Error past the limit on its size
std::string ReadBytes(const std::string& path);

/// The file in UTF-8, without a byte-order mark, and with every line ending in a line feed.
std::string ReadText(const std::string& path, Reading& reading);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_TEXT_FILES_H
