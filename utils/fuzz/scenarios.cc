// SPDX-License-Identifier: GPL-2.0-only
//
// Scenarios in JSON with a table or matrix beside them; generated sites; keys.

#include "fuzz-input.h"
#include "io/csv.h"
#include "io/read/scenario-keys.h"

extern "C" int
LLVMFuzzerTestOneInput(const uint8_t* data, size_t size)
{
    using namespace ns3::delaysched;
    const FuzzInput input(data, size);
    // A scenario may name any file, so none may lead out of the working directory.
    const std::string text = Replaced(input.parts[0], {{std::string_view("\0", 1), ""}});
    for (const char* way : {"\"/", "../", "\\/", "\\u002"})
    {
        if (text.find(way) != std::string::npos && text.find('{') != std::string::npos)
        {
            return 0;
        }
    }
    input.Save(1, "table");
    TrySite(IsDrawnFromSeed(text) || text.rfind("grid:", 0) == 0 ? text : input.Save(0, "site"),
            input.Options());
    return 0;
}
