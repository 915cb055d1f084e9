noinst_LTLIBRARIES = libparts.la
libparts_la_SOURCES = scramble.c count.c
lib_LTLIBRARIES = libframes.la
libframes_la_SOURCES = frame.c
nodist_libframes_la_SOURCES = table.c
libframes_la_LIBADD = libparts.la
noinst_PROGRAMS = maketable
check_PROGRAMS = radio
radio_SOURCES = main.c
radio_LDADD = libframes.la
table.c: maketable
	./maketable >$@
check-local: radio
	./radio <$(srcdir)/message | cmp - $(srcdir)/expected
