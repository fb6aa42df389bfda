// SPDX-License-Identifier: GPL-2.0-only

// libFuzzer's entry for the parser that the environment variable FUZZ_PARSER names.

#include "../../test/parser-properties.h"

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <fstream>
#include <stdexcept>

namespace
{

void (*g_check)(const std::string&);

}

/// Chooses the parser, and puts its samples into the corpus, which is the last argument.
extern "C" int
LLVMFuzzerInitialize(const int* argc, char*** argv)
{
    const char* name = std::getenv("FUZZ_PARSER");
    for (const auto& property : ns3::stochastic::test::ListParserProperties())
    {
        for (size_t i = 0; name && property.name == name && i < property.samples.size(); ++i)
        {
            g_check = property.check;
            std::ofstream((*argv)[*argc - 1] + ("/sample-" + std::to_string(i)))
                << property.samples[i];
        }
    }
    if (!g_check)
    {
        throw std::invalid_argument(
            "FUZZ_PARSER must be spec, time, numbers, law, measurements or trace");
    }
    return 0;
}

extern "C" int
LLVMFuzzerTestOneInput(const uint8_t* data, size_t size)
{
    try
    {
        g_check(std::string(data, data + size));
    }
    catch (const std::invalid_argument&)
    {
        // Refusing an input is correct.
    }
    return 0;
}
