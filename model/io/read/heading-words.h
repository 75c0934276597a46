// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_HEADING_WORDS_H
#define DELAY_SCHED_HEADING_WORDS_H

#include "io/read/roles.h"

namespace ns3::delaysched
{

/// A word from this length on is also recognised inside an unknown one: "obsdepth".
constexpr size_t DISTINCTIVE_LENGTH = 5;

struct HeadingWord
{
    std::string text;
    bool bracketed;
};

using Phrase = std::vector<HeadingWord>;

/// Cuts a heading into words in lower case, also where nothing parts them, as in "latdeg".
Phrase PhraseOf(const std::string& heading);

/// Whether the text holds only units, or the parts of an angle: "km", "(degrees_north)", "Min".
bool IsUnitText(const std::string& text);

/// Bars stand between the choices.
bool HasWord(const Phrase& phrase, std::string_view choices);

/// A length if delays under this heading are distances, and otherwise a time.
Quantity QuantityOfDelays(const Phrase& heading);

/// As "rtt_ms" and "delay (two-way)" do, and "half_rtt" does not.
bool SpeaksOfRoundTrips(const std::string& text);

/// As "ping_ms" and "RTD" do, which may be one way all the same.
bool HintsAtRoundTrips(const std::string& text);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_HEADING_WORDS_H
