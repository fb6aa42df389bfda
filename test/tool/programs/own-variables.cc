// SPDX-License-Identifier: GPL-2.0-only

// Prints draws of the module's own variables, on streams 0, 1, ...: own-variables COUNT SPEC...

#include "ns3/object-factory.h"
#include "ns3/random-variable-stream.h"
#include "ns3/string.h"

#include <iomanip>
#include <iostream>

using namespace ns3;

int
main(int argc, char* argv[])
{
    std::vector<Ptr<RandomVariableStream>> variables;
    for (int i = 2; i < argc; ++i)
    {
        ObjectFactory factory("ns3::PluggableUniformRandomVariable");
        factory.Set("Generator", StringValue(argv[i]));
        variables.push_back(factory.Create<RandomVariableStream>());
        variables.back()->SetStream(i - 2);
        for (int draw = 0; draw < std::stoi(argv[1]); ++draw)
        {
            std::cout << std::setprecision(17) << variables.back()->GetValue() << '\n';
        }
    }
    return 0;
}
