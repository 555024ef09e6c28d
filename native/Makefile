# Run by cppbuild.sh, which writes target/config.mk. For each preset, JavaCPP parses the C headers
# into a Java class and generates that class's JNI source, which is compiled and linked here.
include target/config.mk
MAKEFLAGS += --no-builtin-rules

PACKAGE := twoscale/bindings
JAVA_SOURCES := src/main/java/$(PACKAGE)
GENERATED := target/generated-sources/javacpp
KERNEL_DIR := src/main/cpp/kernels
SHIM_DIR := src/main/cpp/shims

QUICK_JVM := -XX:TieredStopAtLevel=1 -XX:+UseSerialGC
CLASSPATH := target/javacpp.jar:target/bindings
JAVAC := "$(JDK)/bin/javac" $(QUICK_JVM:%=-J%) --release 17 -proc:none -nowarn -XDsuppressNotes -XDstringConcat=inline \
  -cp $(CLASSPATH) -d target/bindings
JAVACPP := "$(JDK)/bin/java" $(QUICK_JVM) -cp $(CLASSPATH) org.bytedeco.javacpp.tools.Builder
LOGGED = >$(@D)/log 2>&1 || { cat $(@D)/log; exit 1; }

COMPILE := $(CXX) -std=c++17 -fPIC -pthread -fvisibility-inlines-hidden -MMD -MP -c
LINK := $(CXX) -shared -pthread -s -Wl,-z,defs -Wl,-Bsymbolic
WARNINGS := -Wall -Wextra
INCLUDES := -I$(SHIM_DIR) -Itarget/include -I$(PARMETIS_INCLUDE) -I$(METIS_INCLUDE) -I$(MUMPS_INCLUDE) \
  $(MPI_FLAGS) -DOMPI_SKIP_MPICXX

# The kernels are linked into one library per instruction set, and only one is ever loaded, so
# inline and template code compiled for one set can never stand in for another's.
SIMD := plain $(if $(filter x86_64,$(shell uname -m)),avx2 avx512)
FLAGS_avx2 := -mavx2 -mfma
FLAGS_avx512 := $(FLAGS_avx2) -mavx512f -mavx512vl -mavx512dq -mavx512bw -mprefer-vector-width=512
KERNELS := $(basename $(notdir $(wildcard $(KERNEL_DIR)/*.cpp)))

LIBS_Mpi := $(MPI_LIBS) -ldl -lrt
# The dense routines come from whichever BLAS and LAPACK are loaded for MUMPS.
LIBS_Mumps := $(MUMPS_LIBS) -Wl,-z,undefs
LIBS_Metis := $(METIS_LIBS)
LIBS_ParMetis := -Wl,--no-as-needed $(PARMETIS_LIBS) $(MPI_LIBS) -ldl
LIBRARIES := Mpi Mumps Metis ParMetis $(SIMD:%=Kernels-%)

.PHONY: all always
.SECONDARY:
.DELETE_ON_ERROR:
all: $(LIBRARIES:%=target/lib/libjni%.so)

target/presets.stamp: $(wildcard $(JAVA_SOURCES)/*.java $(JAVA_SOURCES)/presets/*.java) \
    target/javacpp.jar target/config.mk Makefile
	mkdir -p target/bindings target/include target/jni target/lib $(SIMD:%=target/obj/%)
	$(JAVAC) $(filter-out %package-info.java,$(filter %.java,$^))
	touch $@

# JavaCPP parses only the headers that a preset names, so the kernels' headers are joined into one.
target/include/kernels.h: always | target/presets.stamp
	sed '/^#pragma once/d; /^#include "/d' $(sort $(wildcard $(KERNEL_DIR)/*.h)) >$@.new
	if cmp -s $@.new $@; then rm $@.new; else mv $@.new $@; fi

target/jni/Kernels/jni.cpp: target/include/kernels.h
target/jni/Mpi/jni.cpp: $(SHIM_DIR)/mpi_shim.h $(SHIM_DIR)/process_shim.h
target/jni/ParMetis/jni.cpp: $(SHIM_DIR)/parmetis_shim.h
target/jni/Mumps/jni.cpp: $(SHIM_DIR)/dense_shim.h $(SHIM_DIR)/mumps_meter_shim.h

# The generated classes load through NativeLibraries, which can skip JavaCPP's search and unpacking.
target/jni/%/jni.cpp: target/presets.stamp
	mkdir -p $(@D)
	$(JAVACPP) -Dplatform.includepath=$(SHIM_DIR):target/include:$(MUMPS_INCLUDE):$(METIS_INCLUDE) \
	  -nogenerate -d $(GENERATED) twoscale.bindings.presets.$*Preset $(LOGGED)
	sed -i 's/Loader.load();/NativeLibraries.load("$*");/' $(GENERATED)/$(PACKAGE)/$(call class,$*).java
	$(JAVAC) $(GENERATED)/$(PACKAGE)/$(call class,$*).java
	$(JAVACPP) -nocompile -d $(@D) -o jni twoscale.bindings.$(call class,$*) $(LOGGED)
class = $(if $(filter Kernels,$1),Kernels,$1Api)

JNI_COMPILE := $(COMPILE) -O1 -w -I"$(JDK)/include" -I"$(JDK)/include/linux" $(INCLUDES)
target/obj/jni%.o: target/jni/%/jni.cpp
	$(JNI_COMPILE) $< -o $@
target/obj/javacpp.o: target/jni/Metis/jni.cpp
	$(JNI_COMPILE) $(<D)/jnijavacpp.cpp -o $@
target/obj/%_shim.o: $(SHIM_DIR)/%_shim.cpp target/presets.stamp
	$(COMPILE) -O2 $(WARNINGS) $(INCLUDES) $< -o $@

target/lib/libjniMpi.so: target/obj/mpi_shim.o target/obj/process_shim.o target/obj/waiting_shim.o
target/lib/libjniParMetis.so: target/obj/parmetis_shim.o
target/lib/libjniMumps.so: target/obj/dense_shim.o target/obj/mumps_meter_shim.o
target/lib/libjni%.so: target/obj/jni%.o target/obj/javacpp.o
	$(LINK) $^ $(LIBS_$*) -o $@

# Repaired coordinates and formulas' values must have the same bits on every machine.
%/cell_repair.o: EXACT := -ffp-contract=off $(if $(filter avx2,$(SIMD)),-mno-fma -mno-avx512f)
%/formula.o: EXACT := -ffp-contract=off

define kernel_rules
target/obj/$1/%.o: $(KERNEL_DIR)/%.cpp target/config.mk Makefile | target/presets.stamp
	$(COMPILE) -O3 -ffp-contract=fast -fno-math-errno -fopenmp-simd $(FLAGS_$1) $$(EXACT) $(WARNINGS) -Wno-psabi $$< -o $$@
target/lib/libjniKernels-$1.so: target/obj/jniKernels.o target/obj/javacpp.o $(KERNELS:%=target/obj/$1/%.o)
	$(LINK) $$^ -o $$@
endef
$(foreach set,$(SIMD),$(eval $(call kernel_rules,$(set))))

-include $(wildcard target/obj/*.d target/obj/*/*.d)
