// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_INVARIANT_H
#define DELAY_SCHED_INVARIANT_H

#include <stdexcept>
#include <string>

namespace ns3::delaysched
{

/// The assert of code that includes no ns-3. It is never compiled out, so keep it out of inner
/// loops.
inline void
Assert(bool holds, const char* invariant)
{
    if (!holds)
    {
        throw std::logic_error(std::string("it must hold that ") + invariant +
                               "; please report this as a bug");
    }
}

} // namespace ns3::delaysched

#endif // DELAY_SCHED_INVARIANT_H
