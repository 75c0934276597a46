// SPDX-License-Identifier: GPL-2.0-only
//
// Schedules in JSON, as tables and as matrices.

#include "fuzz-input.h"

extern "C" int
LLVMFuzzerTestOneInput(const uint8_t* data, size_t size)
{
    using namespace ns3::delaysched;
    const FuzzInput input(data, size);
    Deployment site = LoadScenario("grid:2,2,500").deployment.value();
    site.nodes = size % 4 == 0 ? std::vector<std::string>{"0", "A|B", "A", "=B"} : site.nodes;
    site.broadcast = size % 3 == 0;
    if (size % 2 == 1)
    {
        site.tracks = {{{{}, site.positions[0]}, {std::chrono::seconds(60), {60, 0, 0}}},
                       {},
                       {},
                       {}};
    }
    site.slot = std::chrono::seconds(1);

    const std::string path = input.Save(0, "schedule");
    try
    {
        LoadPlan(path, site);
        LoadSchedule(path);
    }
    catch (const Error&)
    {
        return 0;
    }
    return 0;
}
