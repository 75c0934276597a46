// SPDX-License-Identifier: GPL-2.0-only

// One run of a heading's words names the role; the rest give the unit, the part of an angle, and
// whose coordinate it is.

#include "io/read/headings.h"

namespace ns3::delaysched
{

namespace
{

/// The words of a heading around those that name its role.
struct Surroundings
{
    Phrase before;
    Phrase after;
    std::string word{}; ///< that names the role
    size_t order = 0;
};

/// Finds the longest run of words that spells one of the list.
std::optional<Surroundings>
Around(const Phrase& phrase, const Strings& list)
{
    std::optional<Surroundings> best;
    for (auto first = phrase.begin(); first != phrase.end(); ++first)
    {
        std::string run;
        for (auto last = first; last != phrase.end() && !last->bracketed; ++last)
        {
            run += last->text;
            const size_t order = IndexAmong(list, run);
            if (order < list.size() && (!best || run.size() > best->word.size()))
            {
                best = {{phrase.begin(), first}, {last + 1, phrase.end()}, run, order};
            }
        }
    }
    return best;
}

/// What the words around a role's say.
struct Remarks
{
    std::set<Qualifier> qualifiers;
    Strings words;
    std::string angleLetters;
    bool unknownAfter = false; ///< outside brackets; it may be a unit

    bool Has(Qualifier qualifier) const
    {
        return qualifiers.count(qualifier) > 0;
    }

    bool Say(const char* choices) const
    {
        return any_of(words, [&](const std::string& word) { return IsOneOf(word, choices); });
    }
};

enum class Side
{
    BEFORE,
    AFTER
};

bool
TakesAngleLetters(const SheetColumn& column)
{
    return column.quantity == Quantity::ANGLE || column.quantity == Quantity::TEXT;
}

/// What one of the words on this side of the role's says there.
Qualifier
QualifierAmong(const Phrase& words, const HeadingWord& word, Side side, const SheetColumn& column)
{
    // A last "in" stands for inches.
    if (word.text == "in" && &word == &words.back() && !TakesAngleLetters(column))
    {
        return Qualifier::UNKNOWN;
    }
    // "depth_of_unit" and "source_depth" are a device's, unlike "depth_unit".
    const bool hasOf = any_of(words, [](const HeadingWord& each) { return each.text == "of"; });
    const bool owns = side == Side::BEFORE ? !hasOf : hasOf;
    if (owns && IsOneOf(word.text, "unit|source") && column.role == "depth" && !word.bracketed)
    {
        return Qualifier::INSTRUMENT;
    }
    return QualifierOf(word.text);
}

/// As in "x (east)" and "depth_z".
bool
RepeatsAnAxis(const std::string& word)
{
    const auto names = [&](const char* role) {
        return any_of_equal(RoleNamed(role).headings, word);
    };
    return names("x") || names("y") || names("z") || IsOneOf(word, "down|depth");
}

/// \return whether the word is a unit of the column, or names a part of its angle
bool
TakeUnit(const std::string& word, Remarks& remarks, SheetColumn& column)
{
    const std::map<std::string, double>& units = UnitsOf(column.quantity);
    const bool isUnit = units.count(word) > 0;
    if (isUnit && !column.hasUnit)
    {
        column.factor = units.at(word);
    }
    const char letter = TakesAngleLetters(column) ? AngleLetterOf(word) : '\0';
    if (letter != 0)
    {
        remarks.angleLetters += letter;
    }
    const bool taken = isUnit || letter != 0;
    column.hasUnit |= taken;
    return taken;
}

void
TakeRemarks(const Phrase& words, Side side, Remarks& remarks, SheetColumn& column)
{
    for (const HeadingWord& word : words)
    {
        remarks.words.push_back(word.text);
        if (TakeUnit(word.text, remarks, column))
        {
            continue;
        }
        const Qualifier qualifier = QualifierAmong(words, word, side, column);
        const bool unknown = qualifier == Qualifier::UNKNOWN;
        const bool repeats = unknown && !TakesAngleLetters(column) && RepeatsAnAxis(word.text);
        const bool numeral = HasDigits(word.text.substr(0, 1));
        if (repeats || (word.bracketed && numeral))
        {
            continue;
        }
        remarks.qualifiers.insert(qualifier);
        if (qualifier != Qualifier::FILLER)
        {
            column.owner.push_back(word.text);
        }
        if (unknown)
        {
            column.prefix.push_back(word.text);
            column.unknownUnit |= word.bracketed;
            remarks.unknownAfter |= side == Side::AFTER && !word.bracketed && !numeral;
        }
    }
}

/// Also sets the column's unit.
Remarks
RemarksOn(const Surroundings& around, SheetColumn& column)
{
    Remarks remarks;
    TakeRemarks(around.before, Side::BEFORE, remarks, column);
    TakeRemarks(around.after, Side::AFTER, remarks, column);
    if (column.hasUnit || UnitsOf(column.quantity).empty())
    {
        column.unknownUnit = false;
    }
    return remarks;
}

/// Turns a latitude or longitude into one of its parts, or notes its form and hemisphere.
void
ReadAngleRemarks(const Remarks& remarks, const SheetColumns& earlier, SheetColumn& column)
{
    const auto has = [&](const char* letters) { return HasAnyOf(remarks.angleLetters, letters); };
    const auto minutes = [&](auto& other) { return other.role == column.role + "_minutes"; };
    column.sexagesimal = has("+") || (has("d") && has("m"));
    const bool bothSides = (has("N") && has("sS")) || (has("E") && has("W"));
    const bool part = column.claim != Claim::GIVEN && !has("+d");
    if (part && remarks.Has(Qualifier::HEMISPHERE))
    {
        column.role += "_hemisphere";
        column.quantity = Quantity::TEXT;
    }
    else if (part && (has("m\"") || (remarks.angleLetters == "s" && any_of(earlier, minutes))))
    {
        column.role += has("m") ? "_minutes" : "_seconds";
    }
    else if (!bothSides && has(column.sexagesimal ? "SW" : "sSW"))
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
    if (remarks.qualifiers.empty())
    {
        return Claim::PLAIN;
    }
    const bool harmless = all_of(remarks.qualifiers, [](Qualifier qualifier) {
        return qualifier == Qualifier::FILLER || qualifier == Qualifier::INSTRUMENT;
    });
    return harmless ? Claim::QUALIFIED : Claim::PREFIXED;
}

/// May change the role: "z (down)" is a depth, and "height above seabed" no height.
Claim
VerticalClaim(const Remarks& remarks, const std::string& word, SheetColumn& column)
{
    const bool ofWater = remarks.Has(Qualifier::WATER) || QualifierOf(word) == Qualifier::WATER;
    if (column.role == "z" && remarks.Say("down|below"))
    {
        column.role = "depth";
    }
    if (column.role == "z" && ofWater && remarks.Say("above|off|from"))
    {
        column.role = "above_bottom";
        return Claim::PLAIN;
    }
    if (remarks.Has(Qualifier::EXTREME) || remarks.Has(Qualifier::HEMISPHERE) ||
        (remarks.unknownAfter && !column.hasUnit) ||
        (ofWater && remarks.Say("below|above|from") && !remarks.Say("surface|level")))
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
        const bool vague = column.role == "z" && IsOneOf(word, "height|alt|altitude");
        return vague ? Claim::QUALIFIED : Claim::INSTRUMENT;
    }
    return HorizontalClaim(remarks, column);
}

/// Those that give a column this claim to the role.
const Strings&
HeadingsFor(const ColumnRole& role, Claim claim)
{
    if (claim == Claim::PLAIN)
    {
        return role.headings;
    }
    return claim == Claim::QUALIFIED ? role.lesser : role.hints;
}

/// "received (packets)" is a count, but "received (dB)" is a level, and "received (%)" a share.
bool
FitsCountOfPackets(const Remarks& remarks)
{
    std::string joined;
    for (const std::string& word : remarks.words)
    {
        joined += word;
    }
    return IsOneOf(joined, "|n|no|count|counts|number|total|packets|pkts|frames|messages");
}

Quantity
QuantityOf(const ColumnRole& role, const Phrase& heading)
{
    return role.key == "delay" ? QuantityOfDelays(heading) : role.quantity;
}

/// A heading, and the columns on its left.
struct Heading
{
    const std::string& text;
    const SheetColumns& earlier;
    Phrase phrase = PhraseOf(text);

    SheetColumn Read(SheetKind sheet) const
    {
        std::optional<SheetColumn> column = AsAnyRole(sheet, Claim::PLAIN);
        if (!column)
        {
            column = AsAnyRole(sheet, Claim::QUALIFIED);
        }
        if (!column)
        {
            column = AsPartOfPrevious();
        }
        if (!column)
        {
            column = AsAnyRole(sheet, Claim::DOUBTFUL);
        }
        return column.value_or(SheetColumn{earlier.size(), text});
    }

    std::optional<SheetColumn> AsAnyRole(SheetKind sheet, Claim claim) const
    {
        for (const ColumnRole& role : ColumnRoles())
        {
            if (role.sheet != sheet)
            {
                continue;
            }
            const auto around = Around(phrase, HeadingsFor(role, claim));
            if (auto column = around ? As(role, claim, *around) : std::nullopt)
            {
                return column;
            }
        }
        return std::nullopt;
    }

    std::optional<SheetColumn> As(const ColumnRole& role, Claim claim, const Surroundings& at) const
    {
        const bool hinted = claim == Claim::DOUBTFUL;
        SheetColumn column{earlier.size(),
                           text,
                           role.key,
                           QuantityOf(role, phrase),
                           claim,
                           at.order};
        // A time that was measured is better than one that follows from a distance.
        if (column.quantity != role.quantity)
        {
            column.claim = Claim::PREFIXED;
        }
        const Remarks remarks = RemarksOn(at, column);
        const auto inDegrees = [](auto& word) { return UnitsOf(Quantity::ANGLE).count(word) > 0; };
        if (!hinted && IsOneOf(role.key, "x|y") && any_of(remarks.words, inDegrees))
        {
            return As(RoleNamed(role.key == "x" ? "longitude" : "latitude"), claim, at);
        }
        if (role.sheet == SheetKind::CHANNEL && role.quantity == Quantity::COUNT &&
            !FitsCountOfPackets(remarks))
        {
            return std::nullopt;
        }
        // Only a coordinate is also recognised among other words, as in "deploy_lat".
        if (role.sheet != SheetKind::POSITIONS || IsOneOf(role.key, "name|radius") ||
            (hinted && at.word.size() <= DISTINCTIVE_LENGTH))
        {
            const bool onlyUnits = all_of(at.after, [&](const HeadingWord& each) {
                return each.bracketed || (each.text == "in" && column.hasUnit) ||
                       UnitsOf(column.quantity).count(each.text) > 0;
            });
            return at.before.empty() && onlyUnits ? std::optional(column) : std::nullopt;
        }
        const bool angle = role.quantity == Quantity::ANGLE;
        const char* other = role.key == "latitude" ? "longitude" : "latitude";
        if (remarks.Has(Qualifier::OTHER) || (angle && Around(phrase, RoleNamed(other).headings)))
        {
            return std::nullopt;
        }
        if (!hinted)
        {
            column.claim = angle || IsOneOf(role.key, "x|y")
                               ? HorizontalClaim(remarks, column)
                               : VerticalClaim(remarks, at.word, column);
        }
        if (angle)
        {
            ReadAngleRemarks(remarks, earlier, column);
        }
        return column;
    }

    /// A bare "Min" or "Sec" belongs to the angle on its left.
    std::optional<SheetColumn> AsPartOfPrevious() const
    {
        if (earlier.empty() || earlier.back().quantity != Quantity::ANGLE)
        {
            return std::nullopt;
        }
        const std::string angle = earlier.back().role.substr(0, earlier.back().role.find('_'));
        SheetColumn column{earlier.size(), text, angle, Quantity::ANGLE, Claim::DOUBTFUL};
        const Remarks remarks = RemarksOn({phrase, {}}, column);
        ReadAngleRemarks(remarks, earlier, column);
        const bool bare = remarks.qualifiers.size() == remarks.qualifiers.count(Qualifier::FILLER);
        return bare && column.role != angle ? std::optional(column) : std::nullopt;
    }
};

enum class Brackets
{
    KEPT,
    DROPPED
};

/// Without case and punctuation, for comparing headings.
std::string
Spelling(const std::string& heading, Brackets brackets)
{
    std::string text;
    for (const auto& [word, bracketed] : PhraseOf(heading))
    {
        if (!bracketed || brackets == Brackets::KEPT)
        {
            text += word;
        }
    }
    return text;
}

/// The column that a user means: as written; or in any case; or whatever its brackets hold.
std::optional<size_t>
IndexOfWanted(const Strings& headings, const std::string& wanted)
{
    if (const size_t index = IndexAmong(headings, wanted); index < headings.size())
    {
        return index;
    }
    for (const Brackets brackets : {Brackets::KEPT, Brackets::DROPPED})
    {
        const std::string spelling = Spelling(wanted, brackets);
        const auto fits = [&](auto& each) { return Spelling(each, brackets) == spelling; };
        const auto found = boost::find_if(headings, fits);
        if (!spelling.empty() && found != headings.end())
        {
            return found - headings.begin();
        }
    }
    return std::nullopt;
}

/// The column to which the user gives the role, by calling it `wanted`.
SheetColumn
GivenColumn(const ColumnRole& role, const std::string& wanted, const SheetColumn& recognised)
{
    // The user's own brackets come first: depth=Tiefe (ft)
    const bool hasBrackets =
        Spelling(wanted, Brackets::KEPT) != Spelling(wanted, Brackets::DROPPED);
    Phrase words = PhraseOf(hasBrackets ? wanted : recognised.heading);
    // A first letter, such as the S of "S (deg)", names the column and no unit.
    if (!words.empty() && words[0].text.size() == 1)
    {
        words.erase(words.begin());
    }
    SheetColumn column{recognised.index,
                       recognised.heading,
                       role.key,
                       QuantityOf(role, words),
                       Claim::GIVEN};
    const Remarks remarks = RemarksOn({{}, words}, column);
    if (IsOneOf(role.key, "latitude|longitude"))
    {
        ReadAngleRemarks(remarks, {}, column);
    }
    return column;
}

} // namespace

size_t
SheetQuery::NumberOf(const std::string& role) const
{
    const std::string wanted = given.count(role) > 0 ? given.at(role) : "";
    const std::string digits = Spelling(wanted, Brackets::DROPPED);
    const bool number =
        MadeOf(digits, DIGITS) && digits.size() <= 3 && wanted.rfind(digits, 0) == 0;
    return number ? std::stoul(digits) : 0;
}

SheetColumns
SheetQuery::Recognise(const Strings& headings) const
{
    SheetColumns columns;
    for (const std::string& heading : headings)
    {
        columns.push_back(Heading{heading, columns}.Read(kind));
    }
    // Where a height is all that tells the depth, to leave out the depth is to leave out that.
    const bool flat = given.count("depth") > 0 && given.at("depth").empty() &&
                      !any_of(columns, [](auto& column) { return column.role == "depth"; });
    for (SheetColumn& column : columns)
    {
        if (given.count(column.role) > 0 || (flat && column.role == "z"))
        {
            column = {column.index, column.heading};
        }
    }
    for (const ColumnRole& role : ColumnRoles())
    {
        if (role.sheet != kind || given.count(role.key) == 0 || given.at(role.key).empty())
        {
            continue;
        }
        const std::string& wanted = given.at(role.key);
        const size_t number = NumberOf(role.key);
        if (const std::optional<size_t> index = IndexOfWanted(headings, wanted))
        {
            columns[*index] = GivenColumn(role, wanted, columns[*index]);
        }
        else if (number > 0 && number <= columns.size())
        {
            columns[number - 1] = GivenColumn(role, wanted, columns[number - 1]);
        }
    }
    return columns;
}

SheetColumns
SheetQuery::RequiredIn(const SheetColumns& columns) const
{
    std::map<std::string, const SheetColumn*> best;
    for (const SheetColumn& column : columns)
    {
        const SheetColumn*& known = best[column.role];
        if (known == nullptr || column.claim < known->claim)
        {
            known = &column;
        }
    }
    for (const Strings& roles : RequiredRoles(kind))
    {
        if (all_of(roles, [&](const std::string& role) { return best.count(role) > 0; }))
        {
            const SheetColumn& last = *best[roles.back()];
            return kind == SheetKind::POSITIONS ? SheetColumns{*best[roles[0]], last}
                                                : SheetColumns{last};
        }
    }
    return {};
}

} // namespace ns3::delaysched
