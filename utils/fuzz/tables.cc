// SPDX-License-Identifier: GPL-2.0-only
//
// Position files of every format, and lists and matrices of delays and deliveries.

#include "fuzz-input.h"

#include <array>

extern "C" int
LLVMFuzzerTestOneInput(const uint8_t* data, size_t size)
{
    using namespace ns3::delaysched;
    const FuzzInput input(data, size);
    input.Save(0, "table");
    const std::string placed = R"({"packet": 1, "nodes": [{"name": "A", "position": [0, 0, -10]},
        {"name": "B", "position": [900, 0, -20]}, {"name": "C", "position": [300, 700, -20]}], )";
    const std::array<std::string, 5> sites{R"({"nodes": "table", "packet": 1})",
                                           R"({"channel": "table", "packet": 1})",
                                           R"({"delays": "table", "packet": 1})",
                                           placed + R"("channel": "table"})",
                                           placed + R"("delivery": "table"})"};
    std::ofstream("site") << sites[size % sites.size()];
    TrySite("site", {"", input.Options().columns});
    return 0;
}
