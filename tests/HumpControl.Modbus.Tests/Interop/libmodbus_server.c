/* Unit 17 on libmodbus, with 2,000 of each table: input register n holds 3n, and every third discrete input is on.
   Usage: libmodbus_server tcp | libmodbus_server rtu PORT. It prints one line, its TCP port or 0, once it is ready. */
#include <arpa/inet.h>
#include <modbus/modbus.h>
#include <stdio.h>
#include <string.h>

enum { UNIT = 17, POINTS = 2000 };

int main(int argc, char **argv)
{
    int serial = argc == 3 && strcmp(argv[1], "rtu") == 0;
    modbus_t *bus = serial ? modbus_new_rtu(argv[2], 115200, 'N', 8, 1) : modbus_new_tcp("127.0.0.1", 0);
    modbus_mapping_t *tables = modbus_mapping_new(POINTS, POINTS, POINTS, POINTS);
    for (int at = 0; at < POINTS; at++) {
        tables->tab_input_registers[at] = 3 * at;
        tables->tab_input_bits[at] = at % 3 == 0;
    }

    struct sockaddr_in address = {0};
    socklen_t size = sizeof address;
    modbus_set_slave(bus, UNIT);
    int opened = serial ? modbus_connect(bus) : modbus_tcp_listen(bus, 1);
    if (opened < 0 || (!serial && getsockname(opened, (struct sockaddr *)&address, &size) < 0)) {
        perror("libmodbus_server");
        return 1;
    }

    printf("%d\n", ntohs(address.sin_port));
    fflush(stdout);
    if (!serial) {
        modbus_tcp_accept(bus, &opened);
    }

    uint8_t request[MODBUS_TCP_MAX_ADU_LENGTH];
    for (int length; (length = modbus_receive(bus, request)) >= 0;) {
        if (length > 0) {
            modbus_reply(bus, request, length, tables);
        }
    }
    return 0;
}
