// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_ARRIVALS_FILE_H
#define DELAY_SCHED_ARRIVALS_FILE_H

#include "io/read/input-file.h"

namespace ns3::delaysched
{

/// The strongest arrivals at one point that together hold most of its energy.
struct Echoes
{
    double delay;  ///< of the first of them, in seconds
    double spread; ///< from the first to the last, in seconds
    double gainDb; ///< of their incoherent sum
};

/// What Bellhop found for each source depth, receiver depth and range. All are in metres.
struct ArrivalGrid
{
    double frequencyHz = 0;
    std::vector<double> sourceDepths;
    std::vector<double> receiverDepths;
    std::vector<double> ranges;
    std::vector<std::optional<Echoes>> points; ///< none where nothing arrives
    bool hasAbsorption = false;                ///< some arrival has an imaginary delay

    /// By the indices on the three axes.
    const std::optional<Echoes>& At(size_t source, size_t receiver, size_t range) const
    {
        return points[(source * receiverDepths.size() + receiver) * ranges.size() + range];
    }
};

/// Whether the file begins as Bellhop's arrivals of any kind do.
bool IsArrivalsFile(const InputFile& file);

/// Reads the two-dimensional ASCII form on a rectangular grid, and refuses the others by name.
ArrivalGrid ReadArrivalGrid(const std::string& text);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_ARRIVALS_FILE_H
