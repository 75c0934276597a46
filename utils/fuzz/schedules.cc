// SPDX-License-Identifier: GPL-2.0-only
//
// Schedules in JSON, as tables and as matrices.

#include "fuzz-input.h"
#include "io/read/json-reader.h"
#include "io/read/schedule-forms.h"

extern "C" int
LLVMFuzzerTestOneInput(const uint8_t* data, size_t size)
{
    using namespace ns3::delaysched;
    const FuzzInput input(data, size);
    Deployment site = LoadScenario("grid:2,2,500").deployment.value();
    site.nodes = size % 4 == 0 ? std::vector<std::string>{"0", "A|B", "A", "=B"} : site.nodes;
    site.broadcast = size % 3 == 0;
    site.slot = std::chrono::seconds(1);
    site = Completed(site);
    const std::string path = input.Save(0, "schedule");
    try
    {
        Reading reading;
        const std::string text = ReadText(path, reading);
        if (StartsAsJson(text))
        {
            ReadScheduleJson(path, text, site, reading);
            LoadSchedule(path);
        }
        else if (!ReadTimetableCsv(path, text, site, reading))
        {
            ReadNodeMatrix(path, text, site);
        }
    }
    catch (const Error&)
    {
        return 0;
    }
    return 0;
}
