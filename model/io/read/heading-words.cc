// SPDX-License-Identifier: GPL-2.0-only

#include "io/read/heading-words.h"

#include "io/csv.h"

#include <algorithm>
#include <set>

namespace ns3::delaysched
{

namespace
{

constexpr size_t LONGEST_HEADING = 200;

const std::set<std::string>&
RoleWords()
{
    static const std::set<std::string> words = [] {
        std::set<std::string> all;
        for (const ColumnRole& role : ColumnRoles())
        {
            all.insert(role.headings.begin(), role.headings.end());
            all.insert(role.hints.begin(), role.hints.end());
        }
        return all;
    }();
    return words;
}

bool
IsUnitWord(const std::string& word)
{
    const auto quantities = {Quantity::LENGTH,
                             Quantity::ANGLE,
                             Quantity::TIME,
                             Quantity::DECIBELS,
                             Quantity::FRACTION};
    return AngleLetterOf(word) != 0 ||
           std::any_of(quantities.begin(), quantities.end(), [&](Quantity quantity) {
               return UnitsOf(quantity).count(word) > 0;
           });
}

/// Cuts "latdeg" or "delayinms" into at most so many known words; none if that fails.
Wording
KnownWordsOf(const std::string& word, size_t most)
{
    const auto known = [](const std::string& part) {
        return RoleWords().count(part) > 0 || IsUnitWord(part) ||
               QualifierOf(part) != Qualifier::UNKNOWN;
    };
    if (known(word))
    {
        return {word};
    }
    for (size_t length = word.size(); most > 1 && length-- > 1;)
    {
        const std::string head = word.substr(0, length);
        if (known(head) && (length > 1 || head.find_first_of("xyzt") == 0))
        {
            if (Wording rest = KnownWordsOf(word.substr(length), most - 1); !rest.empty())
            {
                rest.insert(rest.begin(), head);
                return rest;
            }
        }
    }
    return {};
}

/// Cuts a run of letters and digits: by known words, by capitals and digits, or at a role's word.
Wording
PiecesOf(const std::string& run)
{
    const std::string word = Lowered(run);
    if (Wording known = KnownWordsOf(word, 3); !known.empty())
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
            Wording pieces = PiecesOf(run.substr(0, at));
            const Wording rest = PiecesOf(run.substr(at));
            pieces.insert(pieces.end(), rest.begin(), rest.end());
            return pieces;
        }
    }
    for (size_t at = 1; at < word.size(); ++at)
    {
        const std::string head = word.substr(0, at);
        const std::string tail = word.substr(at);
        if ((tail.size() >= DISTINCTIVE_LENGTH && RoleWords().count(tail) > 0) ||
            (head.size() >= DISTINCTIVE_LENGTH && RoleWords().count(head) > 0))
        {
            return {head, tail};
        }
    }
    return {word};
}

} // namespace

Phrase
PhraseOf(const std::string& heading)
{
    // Before a word, % marks a comment.
    const size_t first = heading.find_first_not_of('%');
    const std::string text =
        Replaced(heading.size() > LONGEST_HEADING
                     ? "?"
                     : Composed(heading.substr(first < heading.size() ? first : 0)),
                 {{"%", " percent "},
                  {"per cent", "percent"},
                  {"per_cent", "percent"},
                  {"°", " deg "},
                  {"º", " deg "},
                  {"（", "("},
                  {"）", ")"},
                  {"′", "'"},
                  {"″", "\""},
                  {"('')", "(sec)"},
                  {"(\")", "(sec)"},
                  {"(')", "(min)"},
                  {"\xc2\xa0", " "}});
    Phrase phrase;
    std::string run;
    int brackets = 0;
    for (const unsigned char letter : text + " ")
    {
        if (std::isalnum(letter) != 0 || letter >= 0x80)
        {
            run += static_cast<char>(letter);
            continue;
        }
        for (const std::string& piece : run.empty() ? Wording() : PiecesOf(run))
        {
            phrase.push_back({piece, brackets > 0});
        }
        run.clear();
        brackets += letter == '(' || letter == '[' ? 1 : (letter == ')' || letter == ']' ? -1 : 0);
    }
    return phrase;
}

std::string
Spelling(const Phrase& phrase, bool withBrackets)
{
    std::string text;
    for (const auto& [word, bracketed] : phrase)
    {
        text += bracketed && !withBrackets ? "" : word;
    }
    return text;
}

std::optional<Surroundings>
Around(const Phrase& phrase, const Wording& list)
{
    std::optional<Surroundings> best;
    for (auto first = phrase.begin(); first != phrase.end(); ++first)
    {
        std::string run;
        for (auto last = first; last != phrase.end() && !last->bracketed; ++last)
        {
            const size_t order =
                std::find(list.begin(), list.end(), run += last->text) - list.begin();
            if (order < list.size() && (!best || run.size() > list[best->order].size()))
            {
                best = {{phrase.begin(), first}, {last + 1, phrase.end()}, order};
            }
        }
    }
    return best;
}

char
AngleLetterOf(const std::string& word)
{
    static const std::map<std::string, char> letters{
        {"deg", 'd'},    {"degs", 'd'},    {"degree", 'd'},  {"degrees", 'd'}, {"min", 'm'},
        {"mins", 'm'},   {"minute", 'm'},  {"minutes", 'm'}, {"sec", '"'},     {"secs", '"'},
        {"second", '"'}, {"seconds", '"'}, {"ss", '"'},      {"s", 's'},       {"south", 'S'},
        {"n", 'N'},      {"north", 'N'},   {"e", 'E'},       {"east", 'E'},    {"w", 'W'},
        {"west", 'W'},   {"nmea", '+'}};
    if (const auto found = letters.find(word); found != letters.end())
    {
        return found->second;
    }
    // Patterns: dd.ddd, ddmm.mmm, dms
    if (word.empty() || word.find_first_not_of("dms") != std::string::npos ||
        !std::is_sorted(word.begin(), word.end()))
    {
        return 0;
    }
    if (word.front() == word.back())
    {
        return word[0] == 's' ? '"' : word[0];
    }
    return word[0] == 'd' && word.find('m') != std::string::npos ? '+' : 0;
}

bool
IsUnitText(const std::string& text)
{
    const Phrase phrase = PhraseOf(text);
    const auto isUnit = [](const HeadingWord& word) {
        return IsUnitWord(word.text) || QualifierOf(word.text) == Qualifier::HEMISPHERE;
    };
    return std::any_of(phrase.begin(), phrase.end(), isUnit) &&
           std::all_of(phrase.begin(), phrase.end(), [&](const HeadingWord& word) {
               return isUnit(word) || QualifierOf(word.text) == Qualifier::FILLER;
           });
}

} // namespace ns3::delaysched
