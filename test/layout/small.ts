import { folderWith } from '../support/cli.ts';

/**
 * Net `hub` has three readers, and `side` runs beside it for 10 µm.
 * Net `far` always has the value of `side`, but lies in the top row, where it cannot touch `hub`.
 *
 *   y=9                      side ===========
 *   y=8     +------------+------------+------------+   hub, on M3
 *           |            |            |            |   M2
 *   y=1   drive        first        second       third
 *         x=1          x=11         x=21         x=31
 */
const NETLIST = `module small (a, b, c, d, e, o1, o2, o3, o4, o5);
  input a, b, c, d, e;
  output o1, o2, o3, o4, o5;
  wire hub, side, far;
  NOT1 drive (.Y(hub), .A(a));
  XOR2 first (.Y(o1), .A(hub), .B(b));
  XOR2 second (.Y(o2), .A(hub), .B(c));
  XOR2 third (.Y(o3), .A(hub), .B(d));
  NOT1 near (.Y(side), .A(e));
  BUF1 nearLoad (.Y(o4), .A(side));
  NOT1 away (.Y(far), .A(e));
  BUF1 awayLoad (.Y(o5), .A(far));
endmodule
`;

const CELLS = `module NOT1 (Y, A); output Y; input A; not (Y, A); endmodule
module BUF1 (Y, A); output Y; input A; buf (Y, A); endmodule
module XOR2 (Y, A, B); output Y; input A, B; xor (Y, A, B); endmodule
`;

export const DEF = `VERSION 5.8 ;
DIVIDERCHAR "/" ;
BUSBITCHARS "[]" ;
DESIGN small ;
UNITS DISTANCE MICRONS 100 ;
DIEAREA ( 0 0 ) ( 4000 4000 ) ;
ROW r0 core 0 0 N DO 40 BY 1 STEP 100 0 ;
ROW r1 core 0 400 FS DO 40 BY 1 STEP 100 0 ;
TRACKS Y 0 DO 40 STEP 100 LAYER M3 M1 ;
TRACKS X 0 DO 40 STEP 100 LAYER M2 ;
COMPONENTS 8 ;
- drive NOT1 + PLACED ( 0 0 ) N ;
- first XOR2 + PLACED ( 1000 0 ) N ;
- second XOR2 + SOURCE NETLIST + PLACED ( 2000 0 ) FN ;
- third XOR2 + FIXED ( 3000 0 ) N ;
- near NOT1 + PLACED ( 1400 1600 ) N ;
- nearLoad BUF1 + PLACED ( 2400 1600 ) N ;
- away NOT1 + PLACED ( 0 3200 ) N ;
- awayLoad BUF1 + PLACED ( 400 3200 ) N ;
END COMPONENTS
SPECIALNETS 1 ;
- VDD ( * VDD ) + ROUTED M1 40 ( 0 400 ) ( 4000 * ) ;
END SPECIALNETS
NETS 3 ;
- hub ( drive Y ) ( first A ) ( second A ) ( third A ) # the trunk is one wire
  + ROUTED M3 ( 100 800 ) ( 3100 * ) V23
  NEW M2 ( 100 100 ) ( * 800 ) V23
  NEW M2 ( 1100 100 ) ( * 800 ) V23
  NEW M2 ( 2100 100 ) ( * 800 ) V23
  NEW M2 ( 3100 100 0 ) ( * 800 )
  NEW M1 ( 100 100 ) V12
  NEW M1 ( 1100 100 ) V12
  NEW M1 ( 2100 100 ) V12
  NEW M1 ( 3100 100 ) V12 ;
- side ( near Y ) ( nearLoad A ) + USE SIGNAL
  + ROUTED M1 ( 1500 1700 ) V12 ( * 900 ) V23 ( 2500 * ) V23 ( * 1700 ) V12 ;
- far ( away Y ) ( awayLoad A )
  + ROUTED M1 ( 100 3300 ) ( 500 * ) ;
END NETS
END DESIGN
`;

export const SPEF = `*SPEF "IEEE 1481-1998"
*DESIGN "small"
*DIVIDER /
*DELIMITER :
*BUS_DELIMITER [ ]
*C_UNIT 1 FF
*NAME_MAP
*1 hub
*2 side
*3 nearLoad

*D_NET *1 0.9
*CONN
*I drive:Y O *C 1 1
*I first:A I *L 0.1
*CAP
1 *1:1 0.4 // to ground
2 *1:1 *3:A 0.1:0.2:0.3
3 far:1 *1:1 0
*RES
1 drive:Y *1:1 5
*END

*D_NET *2 0.5
*CONN
*I near:Y O
*I *3:A I
*END

*D_NET far 0.1
*CONN
*I away:Y O
*END
`;

const PATTERNS = Array.from({ length: 32 }, (_, row) => `T'${row.toString(2).padStart(5, '0')}'\n`).join('');

/** The folder of a project with every input combination as a pattern. */
export function smallProject(layout = { def: DEF }, files = {}) {
  const names = Object.fromEntries(Object.keys(layout).map((key) => [key, `small.${key}`]));
  const tests = [{ patterns: 'all.ptn', logs: 'logs/*.log' }];
  return folderWith({
    'faultline.json': { netlist: 'small.v', libraries: 'cells.v', ...names, tests },
    'small.v': NETLIST,
    'cells.v': CELLS,
    'all.ptn': PATTERNS,
    ...Object.fromEntries(Object.entries(layout).map(([key, text]) => [`small.${key}`, text])),
    ...files,
  });
}
