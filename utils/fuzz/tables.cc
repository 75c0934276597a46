// SPDX-License-Identifier: GPL-2.0-only
//
// Position files of every format, channel tables with deliveries, and matrices of delays.

#include "fuzz-input.h"

#include <array>

extern "C" int
LLVMFuzzerTestOneInput(const uint8_t* data, size_t size)
{
    using namespace ns3::delaysched;
    const FuzzInput input(data, size);
    input.Save(0, "table");
    std::ofstream("site") << std::array{R"({"nodes": "table", "packet": 1})",
                                        R"({"channel": "table", "packet": 1})",
                                        R"({"delays": "table", "packet": 1})"}[size % 3];
    TrySite("site", {"", input.Options().columns});
    return 0;
}
