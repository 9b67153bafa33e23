# cmake -DVERILATOR=... -DRTL=folder -DTOP=name -DFOLDER=output [-DOPTION=...] -P verilate.cmake
# Verilates one top into FOLDER/TOP.cpp: a single file, because most of the build time goes on Verilator's headers.
file(REMOVE_RECURSE ${FOLDER})
file(MAKE_DIRECTORY ${FOLDER})
execute_process(COMMAND ${VERILATOR} --cc -O3 -Wno-fatal ${OPTION} --Mdir ${FOLDER} --top-module ${TOP} -F ${RTL}/${TOP}.f
                COMMAND_ERROR_IS_FATAL ANY)
file(GLOB parts RELATIVE ${FOLDER} ${FOLDER}/V*.cpp)
list(TRANSFORM parts REPLACE ".+" "#include \"\\0\"\n")
file(WRITE ${FOLDER}/${TOP}.cpp ${parts})
