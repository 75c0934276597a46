// SPDX-License-Identifier: GPL-2.0-only

#include "io/read/heading-words.h"

#include <regex>

namespace ns3::delaysched
{

namespace
{

constexpr size_t LONGEST_HEADING = 200;

bool
IsRoleWord(const std::string& word)
{
    static const std::set<std::string> words = [] {
        std::set<std::string> all;
        for (const ColumnRole& role : ColumnRoles())
        {
            all.insert(role.headings.begin(), role.headings.end());
            all.insert(role.hints.begin(), role.hints.end());
            all.insert(role.lesser.begin(), role.lesser.end());
        }
        return all;
    }();
    return words.count(word) > 0;
}

bool
IsUnitWord(const std::string& word)
{
    const auto has = [&](Quantity quantity) { return UnitsOf(quantity).count(word) > 0; };
    return AngleLetterOf(word) != 0 || has(Quantity::LENGTH) || has(Quantity::ANGLE) ||
           has(Quantity::TIME) || has(Quantity::DECIBELS) || has(Quantity::FRACTION);
}

/// Cuts "latdeg" or "delayinms" into at most so many known words; none if that fails.
Strings
KnownWordsOf(const std::string& word, size_t most)
{
    const auto known = [](const std::string& part) {
        return IsRoleWord(part) || IsUnitWord(part) || QualifierOf(part) != Qualifier::UNKNOWN;
    };
    if (known(word))
    {
        return {word};
    }
    if (most == 1)
    {
        return {};
    }
    for (size_t length = word.size() - 1; length > 0; --length)
    {
        const std::string head = word.substr(0, length);
        if (!known(head) || (length == 1 && !MadeOf(head, "xyzt")))
        {
            continue;
        }
        Strings words = KnownWordsOf(word.substr(length), most - 1);
        if (!words.empty())
        {
            words.insert(words.begin(), head);
            return words;
        }
    }
    return {};
}

/// Cuts a run of letters and digits: by known words, by capitals and digits, or at a role's word.
Strings
PiecesOf(const std::string& run)
{
    const std::string word = Lowered(run);
    if (Strings known = KnownWordsOf(word, 3); !known.empty())
    {
        return known;
    }
    for (size_t at = 1; at < run.size(); ++at)
    {
        const unsigned char before = run[at - 1];
        const unsigned char after = run[at];
        if ((std::islower(before) != 0 && std::isupper(after) != 0) ||
            (std::isdigit(before) != 0) != (std::isdigit(after) != 0))
        {
            Strings pieces = PiecesOf(run.substr(0, at));
            Append(pieces, PiecesOf(run.substr(at)));
            return pieces;
        }
    }
    const auto distinctive = [](auto& part) {
        return part.size() >= DISTINCTIVE_LENGTH && IsRoleWord(part);
    };
    for (size_t at = 1; at < word.size(); ++at)
    {
        if (Strings halves{word.substr(0, at), word.substr(at)}; any_of(halves, distinctive))
        {
            return halves;
        }
    }
    return {word};
}

/// With words in the place of signs.
std::string
SpelledOut(const std::string& heading)
{
    if (heading.size() > LONGEST_HEADING)
    {
        return "?";
    }
    // Before a word, % marks a comment.
    const size_t first = heading.find_first_not_of('%');
    std::string text = first < heading.size() ? heading.substr(first) : heading;
    text = Replaced(WithPlainMarks(Composed(text)), {{"（", "("}, {"）", ")"}, {"°", " deg "}});
    text = Replaced(text, {{"%", " percent "}, {"per cent", "percent"}, {"per_cent", "percent"}});
    return Replaced(text, {{"('')", "(sec)"}, {"(\")", "(sec)"}, {"(')", "(min)"}});
}

} // namespace

Phrase
PhraseOf(const std::string& heading)
{
    Phrase phrase;
    std::string run;
    int brackets = 0;
    for (const unsigned char letter : SpelledOut(heading) + " ")
    {
        if (std::isalnum(letter) != 0 || letter >= 0x80)
        {
            run += static_cast<char>(letter);
            continue;
        }
        if (!run.empty())
        {
            for (const std::string& piece : PiecesOf(run))
            {
                phrase.push_back({piece, brackets > 0});
            }
            run.clear();
        }
        if (letter == '(' || letter == '[')
        {
            ++brackets;
        }
        else if (letter == ')' || letter == ']')
        {
            --brackets;
        }
    }
    return phrase;
}

bool
IsUnitText(const std::string& text)
{
    Phrase words = PhraseOf(text);
    boost::remove_erase_if(words,
                           [](auto& word) { return QualifierOf(word.text) == Qualifier::FILLER; });
    return !words.empty() && all_of(words, [](const HeadingWord& word) {
        return IsUnitWord(word.text) || QualifierOf(word.text) == Qualifier::HEMISPHERE;
    });
}

bool
HasWord(const Phrase& phrase, std::string_view choices)
{
    return any_of(phrase, [&](const HeadingWord& word) { return IsOneOf(word.text, choices); });
}

Quantity
QuantityOfDelays(const Phrase& heading)
{
    const auto isTime = [](auto& word) { return UnitsOf(Quantity::TIME).count(word.text) > 0; };
    if (heading.empty() || any_of(heading, isTime))
    {
        return Quantity::TIME;
    }
    if (UnitsOf(Quantity::LENGTH).count(heading.back().text) > 0)
    {
        return Quantity::LENGTH;
    }
    const bool ofDistance = HasWord(heading, "range|ranges|slantrange|distance|distances|dist");
    return ofDistance && !HasWord(heading, "delay|time") ? Quantity::LENGTH : Quantity::TIME;
}

bool
SpeaksOfRoundTrips(const std::string& text)
{
    const Phrase phrase = PhraseOf(text);
    std::string joined;
    for (const HeadingWord& word : phrase)
    {
        joined += word.text;
    }
    // As in "srtt" and "rttavg". After a vowel, the letters are those of "starttime".
    static const std::regex abbreviation("(^|[^aeiou])rtt|rtt$|^twt$");
    const bool abbreviated = any_of(phrase, [](const HeadingWord& word) {
        return std::regex_search(word.text, abbreviation);
    });
    if (!abbreviated && !HasPart(joined, {"roundtrip", "twoway", "2way", "2wtt", "twtt"}))
    {
        return false;
    }
    // As in "rtt/2" and "1/2 rtt", but not in a date.
    static const std::regex overTwo("([^0-9/ ]|(^|[^0-9/])1) {0,3}/ {0,3}2(?![0-9/])");
    return !HasPart(joined, {"half", "halved", "oneway"}) && !std::regex_search(text, overTwo);
}

bool
HintsAtRoundTrips(const std::string& text)
{
    return HasWord(PhraseOf(text), "rt|rtd|echo") || HasPart(Lowered(text), {"ping"});
}

} // namespace ns3::delaysched
