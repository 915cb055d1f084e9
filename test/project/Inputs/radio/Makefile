CC = gcc
CFLAGS = -Wall -Werror
OBJECTS = frame.o scramble.o count.o table.o

radio: main.o libradio.a
	$(CC) $(CFLAGS) -o $@ main.o -L. -lradio
libradio.a: $(OBJECTS)
	rm -f $@ && ar rc $@ $^ && ranlib $@
table.c: maketable
	./maketable >$@
maketable: maketable.c
	$(CC) $(CFLAGS) -o $@ $<
