# amble evaluate.

BUILD_PACKAGES += libcsv-dev
SERVICE_LIBS += -lcsv
