// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_HEADING_WORDS_H
#define DELAY_SCHED_HEADING_WORDS_H

#include "io/read/roles.h"

#include <optional>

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

/// The words of a heading around those that name its role.
struct Surroundings
{
    Phrase before;
    Phrase after;
    size_t order;
};

/// Cuts a heading into words in lower case, also where nothing parts them, as in "latdeg".
Phrase PhraseOf(const std::string& heading);

/// Without case and punctuation, for comparing headings.
std::string Spelling(const Phrase& phrase, bool withBrackets);

/// Finds the longest run of words that spells one of the list.
std::optional<Surroundings> Around(const Phrase& phrase, const Wording& list);

/// The letter of the angle's part or hemisphere that the word names, or 0. 's' may be either.
char AngleLetterOf(const std::string& word);

/// Whether the text holds only units, or the parts of an angle: "km", "(degrees_north)", "Min".
bool IsUnitText(const std::string& text);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_HEADING_WORDS_H
