// SPDX-License-Identifier: GPL-2.0-only

#include "io/read/coordinates.h"
#include "support.h"

#include <array>

namespace ns3::delaysched
{

TEST(Angles, SurviveEveryWayOfWritingThem)
{
    // What follows the degrees, the minutes and the seconds.
    const std::vector<std::array<std::string, 3>> styles{{"°", "'", "\""},
                                                         {"° ", "′ ", "″"},
                                                         {"º", "’", "''"},
                                                         {" ", " ", " "},
                                                         {"d", "m", "s"},
                                                         {" deg ", " min ", " sec "},
                                                         {":", ":", ""},
                                                         {"-", "-", ""}};
    ForSeeds(1000, [&](std::mt19937& random) {
        const int parts = Between(random, 1, 3);
        const int degrees = Between(random, 0, 1) * Between(random, 0, 179);
        const std::array<int, 3> whole{degrees, Between(random, 0, 59), Between(random, 0, 59)};
        const int thousandths = Between(random, 0, 999);
        const auto& marks = styles[Between(random, 0, 7)];
        std::string text;
        double expected = 0;
        double unit = 1;
        for (int part = 0; part < parts; ++part, unit /= 60)
        {
            const bool last = part + 1 == parts;
            text += (whole[part] < 10 && Between(random, 0, 1) == 1 ? "0" : "") +
                    std::to_string(whole[part]);
            text += last
                        ? ".,"[Between(random, 0, 1)] + std::to_string(1000 + thousandths).substr(1)
                        : "";
            text += last && marks[2].empty() ? "" : marks[part];
            expected += unit * (whole[part] + (last ? thousandths / 1000.0 : 0));
        }
        const int hemisphere = Between(random, 0, 3);
        const bool negative = hemisphere % 2 == 1;
        const std::string letter(1, "NSEW"[hemisphere]);
        const int way = Between(random, 0, 4);
        text = std::array{(negative ? "-" : "") + text,
                          (negative ? "−" : "+") + text,
                          letter + text,
                          text + letter,
                          text + " " + letter}[way];
        const WrittenAngle angle = ParseAngle(text);
        EXPECT_NEAR(DegreesOf(angle), negative ? -expected : expected, 1e-12) << text;
        EXPECT_EQ(angle.named, way < 2 ? "" : (hemisphere < 2 ? "latitude" : "longitude")) << text;
    });
}

TEST(Angles, RarerFormsHaveTheirValue)
{
    for (const auto& [text, degrees] :
         std::vector<std::pair<std::string, double>>{{"-0°10.5", -0.175},
                                                     {"0 -10.5", -0.175},
                                                     {"7E15", 7.25},
                                                     {"43.5S°", -43.5},
                                                     {"43d30m36s", 43.51},
                                                     {"43d30m36S", -43.51},
                                                     {"43 30 36s", -43.51},
                                                     {"4.35E+01", 43.5},
                                                     {"43°30'.36 south", -43.506},
                                                     {"-7.25 W", -7.25}})
    {
        EXPECT_NEAR(DegreesOf(ParseAngle(text)), degrees, 1e-12) << text;
    }
    EXPECT_NEAR(DegreesOf(ParseAngle("4330.36S"), 1), -43.506, 1e-12);
    EXPECT_NEAR(DegreesOf(ParseAngle("0433021.6"), 2), 43.506, 1e-12);
}

TEST(Angles, DoubtfulOnesAreRefused)
{
    for (const char* text : {"",
                             "N",
                             "-43.5N",
                             "43°61'",
                             "43.5°30'",
                             "43'30°",
                             "43.30.21",
                             "N43S",
                             "7.25O",
                             "43D30M21S",
                             "43 -30",
                             "1 2 3 4",
                             "nan",
                             "43°30\"",
                             "--4"})
    {
        EXPECT_THROW(DegreesOf(ParseAngle(text)), InputError) << text;
    }
}

} // namespace ns3::delaysched
