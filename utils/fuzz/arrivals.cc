// SPDX-License-Identifier: GPL-2.0-only
//
// Bellhop's arrivals, beside three nodes.

#include "fuzz-input.h"

extern "C" int
LLVMFuzzerTestOneInput(const uint8_t* data, size_t size)
{
    using namespace ns3::delaysched;
    const FuzzInput input(data, size);
    input.Save(0, "sea.arr");
    std::ofstream("site") << R"({"channel": "sea.arr", "packet": 1, "nodes": [
        {"name": "A", "position": [0, 0, -10]}, {"name": "B", "position": [900, 0, -20]},
        {"name": "C", "position": [300, 700, -20]}]})";
    TrySite("site", input.Options());
    return 0;
}
