// SPDX-License-Identifier: GPL-2.0-only

// A heading is cut into words. One run of them names the role; the rest give the unit, the part of
// an angle, and whose coordinate it is.

#include "io/read/headings.h"

#include "io/csv.h"

#include <algorithm>
#include <optional>
#include <set>

namespace ns3::delaysched
{

namespace
{

constexpr size_t LONGEST_HEADING = 200;
/// A word from this length on is also recognised inside an unknown one: "obsdepth".
constexpr size_t DISTINCTIVE_LENGTH = 5;

struct HeadingWord
{
    std::string text;
    bool bracketed;
};

using Phrase = std::vector<HeadingWord>;

/// The letter of the angle's part or hemisphere that the word names, or 0. 's' may be either.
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

Phrase
PhraseOf(const std::string& heading)
{
    // Before a word, % marks a comment.
    const size_t first = heading.find_first_not_of('%');
    const std::string text = Replaced(
        heading.size() > LONGEST_HEADING ? "?" : heading.substr(first < heading.size() ? first : 0),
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

/// Without case and punctuation, for comparing headings.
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

/// The words of a heading around those that name its role.
struct Surroundings
{
    Phrase before;
    Phrase after;
    size_t order;
};

/// Finds the longest run of words that spells one of the list.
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

const ColumnRole&
RoleNamed(const std::string& key)
{
    return *std::find_if(ColumnRoles().begin(), ColumnRoles().end(), [&](const ColumnRole& role) {
        return role.key == key;
    });
}

bool
IsHeadingOf(const std::string& key, const std::string& word)
{
    const Wording& headings = RoleNamed(key).headings;
    return std::find(headings.begin(), headings.end(), word) != headings.end();
}

/// What the words around a role's say.
struct Remarks
{
    std::set<Qualifier> qualifiers;
    std::set<std::string> words;
    std::string angleLetters;
    bool unknownAfter = false; ///< outside brackets; it may be a unit

    bool Has(Qualifier qualifier) const
    {
        return qualifiers.count(qualifier) > 0;
    }

    bool HasLetter(const char* letters) const
    {
        return angleLetters.find_first_of(letters) != std::string::npos;
    }
};

/// Also sets the column's unit.
Remarks
RemarksOn(const Surroundings& around, SheetColumn& column)
{
    const std::map<std::string, double>& units = UnitsOf(column.quantity);
    const bool angle = column.quantity == Quantity::ANGLE || column.quantity == Quantity::TEXT;
    Remarks remarks;
    for (const Phrase* side : {&around.before, &around.after})
    {
        for (const auto& [word, bracketed] : *side)
        {
            remarks.words.insert(word);
            const char letter = angle ? AngleLetterOf(word) : '\0';
            const bool isUnit = units.count(word) > 0;
            if (isUnit && !column.hasUnit)
            {
                column.factor = units.at(word);
            }
            column.hasUnit = column.hasUnit || isUnit || letter != 0;
            remarks.angleLetters.append(letter != 0 ? 1 : 0, letter);
            // A last "in" stands for inches.
            const bool inches = word == "in" && &word == &side->back().text && !angle;
            const Qualifier qualifier = inches ? Qualifier::UNKNOWN : QualifierOf(word);
            // As in "x (east)" and "depth_z"
            const bool echo =
                !angle && (IsHeadingOf("x", word) || IsHeadingOf("y", word) ||
                           IsHeadingOf("z", word) || word == "down" || word == "depth");
            if (isUnit || letter != 0 || (echo && qualifier == Qualifier::UNKNOWN) ||
                (bracketed && std::isdigit(static_cast<unsigned char>(word[0])) != 0))
            {
                continue;
            }
            remarks.qualifiers.insert(qualifier);
            if (qualifier == Qualifier::UNKNOWN)
            {
                column.prefix.push_back(word);
                column.unknownUnit = column.unknownUnit || bracketed;
                remarks.unknownAfter = remarks.unknownAfter ||
                                       (side == &around.after && !bracketed &&
                                        std::isdigit(static_cast<unsigned char>(word[0])) == 0);
            }
        }
    }
    column.unknownUnit = column.unknownUnit && !column.hasUnit && !units.empty();
    return remarks;
}

/// Turns a latitude or longitude into one of its parts, or notes its form and hemisphere.
void
ReadAngleRemarks(const Remarks& remarks, bool hasMinutes, SheetColumn& column)
{
    const bool bothWays = (remarks.HasLetter("N") && remarks.HasLetter("sS")) ||
                          (remarks.HasLetter("E") && remarks.HasLetter("W"));
    column.sexagesimal =
        remarks.HasLetter("+") || (remarks.HasLetter("d") && remarks.HasLetter("m"));
    const bool whole = column.sexagesimal || remarks.HasLetter("d");
    if (column.claim != Claim::GIVEN && !whole)
    {
        if (remarks.Has(Qualifier::HEMISPHERE))
        {
            column.role += "_hemisphere";
            column.quantity = Quantity::TEXT;
            return;
        }
        if (remarks.HasLetter("m\"") || (remarks.angleLetters == "s" && hasMinutes))
        {
            column.role += remarks.HasLetter("m") ? "_minutes" : "_seconds";
            return;
        }
    }
    if (!bothWays && remarks.HasLetter(column.sexagesimal ? "SW" : "sSW"))
    {
        column.factor = -column.factor;
    }
}

Claim
HorizontalClaim(const Remarks& remarks, const SheetColumn& column)
{
    if (column.quantity == Quantity::LENGTH && remarks.unknownAfter && !column.hasUnit)
    {
        return Claim::DOUBTFUL;
    }
    if (remarks.Has(Qualifier::UNKNOWN) || remarks.Has(Qualifier::WATER) ||
        remarks.Has(Qualifier::EXTREME) || remarks.Has(Qualifier::HEMISPHERE))
    {
        return Claim::PREFIXED;
    }
    return remarks.qualifiers.empty() ? Claim::PLAIN : Claim::QUALIFIED;
}

/// May change the role: "z (down)" is a depth, and "height above seabed" no height.
Claim
VerticalClaim(const Remarks& remarks, const std::string& word, SheetColumn& column)
{
    const auto says = [&](const char* remark) { return remarks.words.count(remark) > 0; };
    const bool ofWater = remarks.Has(Qualifier::WATER) || QualifierOf(word) == Qualifier::WATER;
    if (column.role == "z" && (says("down") || says("below")))
    {
        column.role = "depth";
    }
    if (column.role == "z" && ofWater && (says("above") || says("off") || says("from")))
    {
        column.role = "above_bottom";
        return Claim::PLAIN;
    }
    if (remarks.Has(Qualifier::EXTREME) || remarks.Has(Qualifier::HEMISPHERE) ||
        (remarks.unknownAfter && !column.hasUnit) ||
        (ofWater && (says("below") || says("above") || says("from")) && !says("surface") &&
         !says("level")))
    {
        return Claim::DOUBTFUL;
    }
    if (ofWater)
    {
        return Claim::WATER;
    }
    if (remarks.Has(Qualifier::INSTRUMENT))
    {
        // An antenna's height or a vehicle's altitude need not be counted from the surface.
        return column.role == "z" && (word == "height" || word.rfind("alt", 0) == 0)
                   ? Claim::QUALIFIED
                   : Claim::INSTRUMENT;
    }
    if (remarks.Has(Qualifier::UNKNOWN))
    {
        return Claim::PREFIXED;
    }
    return remarks.Has(Qualifier::FILLER) ? Claim::QUALIFIED : Claim::PLAIN;
}

class HeadingReader
{
  public:
    HeadingReader(SheetKind sheet, const std::vector<SheetColumn>& earlier)
        : m_sheet(sheet),
          m_earlier(earlier)
    {
    }

    /// `blank` has the index and the heading.
    SheetColumn Read(const Phrase& phrase, const SheetColumn& blank) const
    {
        for (const bool hinted : {false, true})
        {
            for (const ColumnRole& role : ColumnRoles())
            {
                if (auto column =
                        role.sheet == m_sheet ? As(role, hinted, phrase, blank) : std::nullopt)
                {
                    return *column;
                }
            }
            if (auto column = hinted ? std::nullopt : AsPartOfPrevious(phrase, blank))
            {
                return *column;
            }
        }
        return blank;
    }

  private:
    bool HasMinutes(const std::string& role) const
    {
        return std::any_of(m_earlier.begin(), m_earlier.end(), [&](const SheetColumn& column) {
            return column.role == role + "_minutes";
        });
    }

    std::optional<SheetColumn> As(const ColumnRole& role,
                                  bool hinted,
                                  const Phrase& phrase,
                                  SheetColumn column) const
    {
        const Wording& list = hinted ? role.hints : role.headings;
        const std::optional<Surroundings> around = Around(phrase, list);
        if (!around)
        {
            return std::nullopt;
        }
        column.role = role.key;
        column.quantity = role.quantity;
        column.order = around->order;
        const Remarks remarks = RemarksOn(*around, column);
        const auto isUnit = [&](const HeadingWord& word) {
            return word.bracketed || (word.text == "in" && column.hasUnit) ||
                   UnitsOf(role.quantity).count(word.text) > 0;
        };
        const bool alone = around->before.empty() &&
                           std::all_of(around->after.begin(), around->after.end(), isUnit);
        if (!role.inPhrases || (hinted && list[around->order].size() <= DISTINCTIVE_LENGTH))
        {
            column.claim = hinted ? Claim::DOUBTFUL : Claim::PLAIN;
            return alone ? std::optional(column) : std::nullopt;
        }
        if (remarks.Has(Qualifier::OTHER))
        {
            return std::nullopt;
        }
        const bool horizontal = role.key == "x" || role.key == "y";
        if (role.quantity == Quantity::ANGLE)
        {
            const char* other = role.key == "latitude" ? "longitude" : "latitude";
            if (Around(phrase, RoleNamed(other).headings))
            {
                return std::nullopt;
            }
            column.claim = HorizontalClaim(remarks, column);
            ReadAngleRemarks(remarks, HasMinutes(role.key), column);
        }
        else if (horizontal &&
                 std::any_of(remarks.words.begin(), remarks.words.end(), [](auto& word) {
                     return UnitsOf(Quantity::ANGLE).count(word) > 0;
                 }))
        {
            // "X (degrees)"
            return As(RoleNamed(role.key == "x" ? "longitude" : "latitude"),
                      false,
                      Substituted(*around, role.key == "x" ? "longitude" : "latitude"),
                      {column.index, column.heading});
        }
        else if (hinted)
        {
            column.claim = Claim::DOUBTFUL;
        }
        else
        {
            column.claim = horizontal ? HorizontalClaim(remarks, column)
                                      : VerticalClaim(remarks, list[around->order], column);
        }
        return column;
    }

    static Phrase Substituted(const Surroundings& around, const std::string& word)
    {
        Phrase phrase = around.before;
        phrase.push_back({word, false});
        phrase.insert(phrase.end(), around.after.begin(), around.after.end());
        return phrase;
    }

    /// A bare "Min" or "Sec" belongs to the angle on its left.
    std::optional<SheetColumn> AsPartOfPrevious(const Phrase& phrase, SheetColumn column) const
    {
        if (m_earlier.empty() || m_earlier.back().quantity != Quantity::ANGLE || phrase.empty())
        {
            return std::nullopt;
        }
        const std::string angle = m_earlier.back().role.substr(0, m_earlier.back().role.find('_'));
        column.role = angle;
        column.quantity = Quantity::ANGLE;
        const Remarks remarks = RemarksOn({phrase, {}, 0}, column);
        ReadAngleRemarks(remarks, HasMinutes(angle), column);
        column.claim = Claim::DOUBTFUL;
        return column.quantity == Quantity::ANGLE && column.role != angle &&
                       remarks.qualifiers.size() == remarks.qualifiers.count(Qualifier::FILLER)
                   ? std::optional(column)
                   : std::nullopt;
    }

    SheetKind m_sheet;
    const std::vector<SheetColumn>& m_earlier;
};

/// Gives the role to the column that the user names, if there is one.
void
Assign(const ColumnRole& role,
       const std::string& wanted,
       const std::vector<Phrase>& phrases,
       std::vector<SheetColumn>& columns)
{
    const Phrase asked = PhraseOf(wanted);
    // As written; then in any case; then whatever its brackets hold.
    for (const int leniency : {0, 1, 2})
    {
        for (size_t index = 0; index < columns.size(); ++index)
        {
            SheetColumn& column = columns[index];
            const std::string spelling = Spelling(phrases[index], leniency < 2);
            if (leniency == 0 ? column.heading != wanted
                              : spelling.empty() || spelling != Spelling(asked, leniency < 2))
            {
                continue;
            }
            column = {index, column.heading, role.key, role.quantity, Claim::GIVEN};
            // The user's own brackets come first: depth=Tiefe (ft)
            const bool withUnit = Spelling(asked, true) != Spelling(asked, false);
            const Phrase& phrase = withUnit ? asked : phrases[index];
            // A first letter, such as the S of "S (deg)", names the column and no unit.
            const bool lettered = !phrase.empty() && phrase[0].text.size() == 1;
            const Phrase rest(phrase.begin() + (lettered ? 1 : 0), phrase.end());
            const Remarks remarks = RemarksOn({{}, rest, 0}, column);
            if (role.key == "latitude" || role.key == "longitude")
            {
                ReadAngleRemarks(remarks, false, column);
            }
            return;
        }
    }
}

} // namespace

std::vector<SheetColumn>
RecogniseHeadings(const std::vector<std::string>& headings,
                  SheetKind sheet,
                  const std::map<std::string, std::string>& given)
{
    std::vector<Phrase> phrases;
    std::vector<SheetColumn> columns;
    for (const std::string& heading : headings)
    {
        phrases.push_back(PhraseOf(heading));
        SheetColumn column =
            HeadingReader(sheet, columns).Read(phrases.back(), {columns.size(), heading});
        columns.push_back(std::move(column));
    }
    for (SheetColumn& column : columns)
    {
        if (sheet != SheetKind::TIMETABLE && given.count(column.role) > 0)
        {
            column = {column.index, column.heading};
        }
    }
    for (const ColumnRole& role : ColumnRoles())
    {
        if (const auto wanted = given.find(role.key);
            role.sheet == sheet && wanted != given.end() && !wanted->second.empty())
        {
            Assign(role, wanted->second, phrases, columns);
        }
    }
    return columns;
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
