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
            const size_t order = IndexAmong(list, run += last->text);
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

/// Also sets the column's unit.
Remarks
RemarksOn(const Surroundings& around, SheetColumn& column)
{
    const std::map<std::string, double>& units = UnitsOf(column.quantity);
    const bool angle = column.quantity == Quantity::ANGLE || column.quantity == Quantity::TEXT;
    Remarks remarks;
    for (const Phrase* side : {&around.before, &around.after})
    {
        const bool hasOf = any_of(*side, [](const HeadingWord& each) { return each.text == "of"; });
        for (const HeadingWord& each : *side)
        {
            const std::string& word = remarks.words.emplace_back(each.text);
            const char letter = angle ? AngleLetterOf(word) : '\0';
            const bool isUnit = units.count(word) > 0;
            column.factor = isUnit && !column.hasUnit ? units.at(word) : column.factor;
            column.hasUnit = column.hasUnit || isUnit || letter != 0;
            remarks.angleLetters.append(letter != 0 ? 1 : 0, letter);
            // A last "in" stands for inches.
            const bool inches = word == "in" && &each == &side->back() && !angle;
            // "depth_of_unit" and "source_depth" are a device's, unlike "depth_unit".
            const bool ofDevice = IsOneOf(word, "unit|source") && column.role == "depth" &&
                                  !each.bracketed && (side == &around.before) != hasOf;
            const Qualifier qualifier =
                inches ? Qualifier::UNKNOWN
                       : (ofDevice ? Qualifier::INSTRUMENT : QualifierOf(word));
            // As in "x (east)" and "depth_z"
            const auto of = [&](auto role) { return any_of_equal(RoleNamed(role).headings, word); };
            const bool echo = !angle && qualifier == Qualifier::UNKNOWN &&
                              (of("x") || of("y") || of("z") || IsOneOf(word, "down|depth"));
            const bool numeral = HasDigits(word.substr(0, 1));
            if (isUnit || letter != 0 || echo || (each.bracketed && numeral))
            {
                continue;
            }
            remarks.qualifiers.insert(qualifier);
            column.owner.insert(column.owner.end(), qualifier == Qualifier::FILLER ? 0 : 1, word);
            if (qualifier == Qualifier::UNKNOWN)
            {
                column.prefix.push_back(word);
                column.unknownUnit |= each.bracketed;
                remarks.unknownAfter |= side == &around.after && !each.bracketed && !numeral;
            }
        }
    }
    column.unknownUnit = column.unknownUnit && !column.hasUnit && !units.empty();
    return remarks;
}

/// Turns a latitude or longitude into one of its parts, or notes its form and hemisphere.
void
ReadAngleRemarks(const Remarks& remarks, const SheetColumns& earlier, SheetColumn& column)
{
    const auto has = [&](const char* letters) { return HasAnyOf(remarks.angleLetters, letters); };
    const auto minutes = [&](auto& other) { return other.role == column.role + "_minutes"; };
    column.sexagesimal = has("+") || (has("d") && has("m"));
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
    else if (!(has("N") && has("sS")) && !(has("E") && has("W")) &&
             has(column.sexagesimal ? "SW" : "sSW"))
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
    const bool harmless = all_of(remarks.qualifiers, [](Qualifier qualifier) {
        return qualifier == Qualifier::FILLER || qualifier == Qualifier::INSTRUMENT;
    });
    return remarks.qualifiers.empty() ? Claim::PLAIN
                                      : (harmless ? Claim::QUALIFIED : Claim::PREFIXED);
}

/// May change the role: "z (down)" is a depth, and "height above seabed" no height.
Claim
VerticalClaim(const Remarks& remarks, const std::string& word, SheetColumn& column)
{
    const bool ofWater = remarks.Has(Qualifier::WATER) || QualifierOf(word) == Qualifier::WATER;
    column.role = column.role == "z" && remarks.Say("down|below") ? "depth" : column.role;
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
    if (ofWater || remarks.Has(Qualifier::INSTRUMENT))
    {
        // An antenna's height or a vehicle's altitude need not be counted from the surface.
        const bool vague = column.role == "z" && IsOneOf(word, "height|alt|altitude");
        return ofWater ? Claim::WATER : (vague ? Claim::QUALIFIED : Claim::INSTRUMENT);
    }
    return HorizontalClaim(remarks, column);
}

/// A heading, and the columns on its left.
struct Heading
{
    const std::string& text;
    const SheetColumns& earlier;
    Phrase phrase = PhraseOf(text);

    SheetColumn Read(SheetKind sheet) const
    {
        std::optional<SheetColumn> column;
        for (const bool hinted : {false, true})
        {
            for (const ColumnRole& role : ColumnRoles())
            {
                const bool open = !column && role.sheet == sheet;
                if (const auto around =
                        open ? Around(phrase, hinted ? role.hints : role.headings) : std::nullopt)
                {
                    column = As(role, hinted, *around);
                }
            }
            column = column || hinted ? column : AsPartOfPrevious();
        }
        return column.value_or(SheetColumn{earlier.size(), text});
    }

    std::optional<SheetColumn> As(const ColumnRole& role, bool hinted, const Surroundings& at) const
    {
        const Claim claim = hinted ? Claim::DOUBTFUL : Claim::PLAIN;
        SheetColumn column{earlier.size(), text, role.key, role.quantity, claim, at.order};
        const Remarks remarks = RemarksOn(at, column);
        const auto inDegrees = [](auto& word) { return UnitsOf(Quantity::ANGLE).count(word) > 0; };
        if (!hinted && IsOneOf(role.key, "x|y") && any_of(remarks.words, inDegrees))
        {
            return As(RoleNamed(role.key == "x" ? "longitude" : "latitude"), false, at);
        }
        // Only a coordinate is also recognised among other words, as in "deploy_lat".
        if (role.sheet != SheetKind::POSITIONS || IsOneOf(role.key, "name|radius") ||
            (hinted && at.word.size() <= DISTINCTIVE_LENGTH))
        {
            const bool onlyUnits = all_of(at.after, [&](const HeadingWord& each) {
                return each.bracketed || (each.text == "in" && column.hasUnit) ||
                       UnitsOf(role.quantity).count(each.text) > 0;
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

/// Without case and punctuation, for comparing headings.
std::string
Spelling(const std::string& heading, bool withBrackets)
{
    std::string text;
    for (const auto& [word, bracketed] : PhraseOf(heading))
    {
        text += bracketed && !withBrackets ? "" : word;
    }
    return text;
}

/// The column that a user means: as written; or in any case; or whatever its brackets hold.
size_t
IndexOfWanted(const Strings& headings, const std::string& wanted)
{
    size_t index = IndexAmong(headings, wanted);
    for (const bool withBrackets : {true, false})
    {
        const std::string spelling = Spelling(wanted, withBrackets);
        const auto fits = [&](auto& each) { return Spelling(each, withBrackets) == spelling; };
        if (index == headings.size() && !spelling.empty())
        {
            index = boost::find_if(headings, fits) - headings.begin();
        }
    }
    return index;
}

} // namespace

size_t
SheetQuery::NumberOf(const std::string& role) const
{
    const std::string wanted = given.count(role) > 0 ? given.at(role) : "";
    const std::string digits = Spelling(wanted, false);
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
        const bool replaced = given.count(column.role) > 0 || (flat && column.role == "z");
        column = replaced ? SheetColumn{column.index, column.heading} : column;
    }
    for (const ColumnRole& role : ColumnRoles())
    {
        if (role.sheet != kind || given.count(role.key) == 0 || given.at(role.key).empty())
        {
            continue;
        }
        const std::string& wanted = given.at(role.key);
        size_t index = IndexOfWanted(headings, wanted);
        index = index < headings.size() ? index : NumberOf(role.key) - 1;
        if (index >= headings.size())
        {
            continue;
        }
        // The user's own brackets come first: depth=Tiefe (ft)
        Phrase words =
            PhraseOf(Spelling(wanted, true) != Spelling(wanted, false) ? wanted : headings[index]);
        // A first letter, such as the S of "S (deg)", names the column and no unit.
        words.erase(words.begin(), words.begin() + (!words.empty() && words[0].text.size() == 1));
        columns[index] = {index, headings[index], role.key, role.quantity, Claim::GIVEN};
        const Remarks remarks = RemarksOn({{}, words}, columns[index]);
        if (IsOneOf(role.key, "latitude|longitude"))
        {
            ReadAngleRemarks(remarks, {}, columns[index]);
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
        const SheetColumn*& known = best.emplace(column.role, &column).first->second;
        known = column.claim < known->claim ? &column : known;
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
