// SPDX-License-Identifier: GPL-2.0-only

// Two of the module's variables on automatic streams, made after some that stay idle.

#include "ns3/command-line.h"
#include "ns3/inverse-exponential-random-variable.h"

#include <iostream>

using namespace ns3;

int
main(int argc, char* argv[])
{
    uint32_t idle = 0;
    CommandLine cmd;
    cmd.AddValue("idle", "variables to make first", idle);
    cmd.Parse(argc, argv);
    for (uint32_t i = 0; i < idle; ++i)
    {
        CreateObject<InverseExponentialRandomVariable>();
    }
    for (const char* name : {"a", "b"})
    {
        std::cout << name << '=' << CreateObject<InverseExponentialRandomVariable>()->GetValue()
                  << '\n';
    }
}
