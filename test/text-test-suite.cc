// SPDX-License-Identifier: GPL-2.0-only

// Reading and writing a user's text.

#include "checked-suite.h"
#include "parser-properties.h"

#include "ns3/stochastic-input-error.h"
#include "ns3/stochastic-json.h"
#include "ns3/stochastic-number-file.h"
#include "ns3/stochastic-number-text.h"

#include <cmath>
#include <random>

namespace ns3::stochastic::test
{
namespace
{

using namespace std::string_literals;

NumberFile
Read(const std::string& bytes)
{
    std::istringstream stream(bytes);
    LineReader reader(stream, "file");
    return ReadNumberFile(reader, SIZE_MAX);
}

void
Times(Check& check)
{
    for (const auto& [text, seconds] :
         std::vector<std::pair<std::string, double>>{{"41ms", 0.041},
                                                     {"0.041", 0.041},
                                                     {"2^18s", 262144},
                                                     {"1e3 us", 0.001},
                                                     {"2min", 120},
                                                     {"+1d", 86400}})
    {
        check.Equal(ParseSeconds("--t", text), seconds, text);
    }
    for (const std::string text :
         {"", "s", "0", "-1s", "nan", "inf", "1e999", "0x10", "5 parsecs", "1,5", "1.2.3", "5m"})
    {
        check.Refuses([&] { ParseSeconds("--t", text); },
                      "--t=" + text + ": must be a time above 0");
    }
    check.Equal(ParseSeconds("--t", "0s", true), 0, "a warm-up");
}

void
NumberFiles(Check& check)
{
    for (const std::string& bytes : {"0.25\n0.5\n"s,
                                     "0.25\r0.5"s,
                                     "\xef\xbb\xbf.25\r\n\r\n5E-1\r\n"s,
                                     "My numbers\nu\n\"0,25\";;\n;;\n 0,5\xc2\xa0\n"s,
                                     "# seed 1\n'0.25'\n+0.5,\n"s,
                                     "\xff\xfe.\0"
                                     "2\0"
                                     "5\0\n\0.\0"
                                     "5\0"s,
                                     "\0.\0"
                                     "2\0"
                                     "5\0\r\0\n\0.\0"
                                     "5"s})
    {
        check.True(Read(bytes).values == std::vector{0.25, 0.5}, ToOneLine(bytes));
    }
    check.Equal(Read("u\n0.5").warnings.at(0),
                "line 1 was taken for a heading: u",
                "a heading is named");
    for (const auto& bad : std::vector<std::pair<std::string, std::string>>{
             {"", "empty"},
             {"0.5\r\noops\r\n", "line 2, \"oops\": this is not a number"},
             {"0.5x\n0.5", "line 1"},
             {"nan\n0.5", "line 1"},
             {"u\nabout 0.5\n0.5", "line 2"},
             {"\xef\xbc\x90.5\n0.5", "line 1"},
             {"0.5\n#N/A", "line 2"},
             {"0.5\n1.5", "[0, 1]"},
             {"0.5\n0,5", "mixes"},
             {"0.5,0.25", "one number"},
             {"0.5 0.25", "one number"},
             {std::string(5000, '0'), "at most 4096"},
             {"0.5\n\0\0"s, "zero byte"},
             {"\xff\xfe"
              "1\0\n"s,
              "middle of a UTF-16"}})
    {
        check.Refuses([&] { Read(bad.first); }, bad.second);
    }
    // A CRLF falls across the reader's blocks at one of these shifts.
    for (size_t shift = 0; shift < 5; ++shift)
    {
        std::string bytes(shift, ' ');
        for (int i = 0; i < 20000; ++i)
        {
            bytes += "0.5\r\n";
        }
        check.Refuses([&] { Read(bytes + "x"); }, "line 20001,");
    }
}

void
TextStaysText(Check& check)
{
    check.Equal(Json("a\"\\\n\xff\xc3\xa9").ToJson(),
                "\"a\\\"\\\\\\u000a\xef\xbf\xbd\xc3\xa9\"",
                "JSON");
    check.Equal(Json("=1+\"2\",3").ToCsv(), "\"'=1+\"\"2\"\",3\"", "CSV");
    check.Equal(Json(-0.1).ToCsv() + Json(NAN).ToJson() + Json(1.0 / 3).ToJson(),
                "-0.1null0.33333333333333331",
                "numbers");
}

void
Mutations(Check& check)
{
    std::mt19937 random(1);
    const std::string alphabet = "0123456789eExX^*+-.,;:=#\"' \t\r\nmsRW\xff\xfe\0"s;
    for (const auto& property : ListParserProperties())
    {
        int accepted = 0;
        for (int trial = 0; trial < 5000; ++trial)
        {
            std::string input = property.samples[trial % property.samples.size()];
            for (int edits = 1 + trial % 4; edits > 0; --edits)
            {
                const size_t at = random() % (input.size() + 1);
                const size_t removed = random() % 2;
                input.replace(at, removed, 1, alphabet[random() % alphabet.size()]);
            }
            try
            {
                property.check(input);
                ++accepted;
            }
            catch (const std::invalid_argument&)
            {
                continue;
            }
            catch (const std::exception& error)
            {
                check.True(false, property.name + " on " + ToOneLine(input) + ": " + error.what());
            }
        }
        check.True(accepted > 50 && accepted < 4950, property.name + " both accepts and refuses");
    }
}

const Suite SUITE("stochastic-text",
                  {{"times", Times},
                   {"number files", NumberFiles},
                   {"text stays text", TextStaysText},
                   {"mutations", Mutations}});

} // namespace
} // namespace ns3::stochastic::test
