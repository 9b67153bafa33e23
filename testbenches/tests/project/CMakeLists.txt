vfdsim_add_program_tests()
