// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_DRAWS_H
#define DELAY_SCHED_DRAWS_H

#include "core/random.h"

#include <cmath>
#include <initializer_list>

namespace ns3::delaysched
{

/**
 * Random numbers that depend only on a run's key and on what they are for, not on when or how
 * often they are asked for. That is how every row of a comparison meets the same medium.
 */
class Draws
{
  public:
    enum class Of
    {
        LOSS,
        SPELL,
        POSITION,
        SPEED,
        DELAY,
        CLOCK
    };

    Draws(uint64_t key, Of subject, std::initializer_list<uint64_t> which = {})
        : m_random(Random(key + static_cast<uint64_t>(subject)).Next())
    {
        for (const uint64_t index : which)
        {
            m_random = Random(m_random.Next() ^ index);
        }
    }

    /// Uniform, from 0 to just under 1.
    double Fraction()
    {
        return std::ldexp(static_cast<double>(m_random.Next() >> 11), -53);
    }

    /// Uniform, from -1 to just under 1.
    double Signed()
    {
        return 2 * Fraction() - 1;
    }

    /// With a mean of 1.
    double Exponential()
    {
        return -std::log1p(-Fraction());
    }

  private:
    Random m_random;
};

} // namespace ns3::delaysched

#endif // DELAY_SCHED_DRAWS_H
