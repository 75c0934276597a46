// SPDX-License-Identifier: GPL-2.0-only

// Where delays are worth using: three nodes 3 km apart, with packets of one OFDM symbol from each
// row of the first table of Yang, Ma and Liu. An LTE symbol outlasts the delay, and gains nothing.

#include "ns3/delay-sched-module.h"

#include <iostream>

using namespace ns3::delaysched;

int
main()
{
    for (const auto& [name, medium, symbol] :
         {std::tuple("underwater acoustic", Medium::ACOUSTIC, "200ms"),
          {"4G LTE", Medium::RADIO, "66.7us"},
          {"5G NR", Medium::RADIO, "1.04us"}})
    {
        Deployment triangle;
        triangle.nodes = {"A", "B", "C"};
        triangle.positions = {{0, 0, 0}, {3000, 0, 0}, {1500, 2598.0762, 0}};
        triangle.medium = medium;
        triangle.packet = ParseDuration(symbol);
        ComparisonOptions options;
        options.macs = {MacKind::DELAY_AWARE, MacKind::FRAMED};
        options.solve.objective = Objective::SUM;
        options.solve.limits.work = 300;
        const std::vector<RunResult> runs = Compare(triangle, options);
        std::cout.precision(2);
        std::cout << std::fixed << name << ", " << symbol << " packets: delay-aware "
                  << runs[0].utilisation << ", framed " << runs[1].utilisation << ", gain "
                  << GainOver(runs[1], runs).value_or(0) << "x\n";
    }
}
