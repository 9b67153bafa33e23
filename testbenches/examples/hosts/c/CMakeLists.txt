# The same example, built against an installed vfdsim.
cmake_minimum_required(VERSION 3.25...3.27)
project(keypad LANGUAGES C)

find_package(vfdsim 0.1 REQUIRED COMPONENTS c)
add_executable(keypad keypad.c)
target_link_libraries(keypad PRIVATE vfdsim::c)
