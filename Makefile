BUILD ?= build
include tools/study/common.mk
include tools/build.mk
