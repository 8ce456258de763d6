// What the menu offers. A dialect's first condition and first script are those that it opens with.

import ASSAYS from "../../../../samples/assays.csv";
import REQUESTS from "../../../../samples/requests.csv";
import { DEFAULTS, type Dialect, type Mode, type State } from "./state.ts";

export interface Example {
  title: string;
  state: State;
}

const RECORDINGS = `file;rate;seconds
Take1.WAV;48000;12,5
Take2.wav;22050;31,0
room tone.wav;44100;0,8
notes.txt;0;0
Take3.wav;96000;7,25
`;

const EVENTS = `{"path": "/api/orders", "status": 503, "user": {"name": "Ada"}}
{"path": "/index.html", "status": 404, "user": {"name": "Grace"}}
{"path": "/api/users", "status": 200, "user": {"name": "Edsger"}}
{"path": "/api/report", "status": 429, "user": {"name": "Barbara"}}
`;

function example(
  dialect: Dialect,
  mode: Mode,
  title: string,
  lines: string[],
  values: Record<string, string>,
  table = "",
): Example {
  const own = { source: lines.join("\n"), values: new Map(Object.entries(values)), table };
  return { title, state: { ...DEFAULTS, dialect, mode, ...own } };
}

export const FIRST_EXAMPLE = example(
  "tcc",
  "condition",
  "Failed or slow requests",
  ['%status GE 500 .OR. (%ms GT 800 .AND. "%path" =~ "^/api/")'],
  { status: "200", ms: "640", path: "/api/report" },
  REQUESTS,
);

export const EXAMPLES: Example[] = [
  FIRST_EXAMPLE,
  example(
    "tcc",
    "condition",
    "Equalities become a set",
    ['"%day" == "Mon" .OR. "%day" == "Tue" .OR. "%day" == "Wed"'],
    { day: "tue" },
  ),
  example(
    "tcc",
    "condition",
    "Functions and formulas",
    ['"%@ext[%path]" == "wav" .AND. %@eval[%bytes / 1024] GT 1,000'],
    { path: "/media/intro.WAV", bytes: "8400000" },
    REQUESTS,
  ),
  example(
    "tcc",
    "script",
    "A loop and a branch",
    [
      "do n = 1 to %count",
      "  iff %@eval[%n %% 2] == 0 then",
      "    echo %n is even",
      "  else",
      "    echo %n is odd",
      "  endiff",
      "enddo",
      "copy report.txt backup",
    ],
    { count: "4" },
  ),

  example(
    "stx",
    "condition",
    "Recordings worth keeping",
    ["'$#file' =SI '*.wav' && $#rate >= 44100 && $#seconds > 1"],
    { "#file": "Take1.WAV", "#rate": "48000", "#seconds": "12.5" },
    RECORDINGS,
  ),
  example(
    "stx",
    "condition",
    "A regex and an expression",
    ["'$#file' =RSI '^take[0-9]+' && $#rate*$#seconds > 650000"],
    { "#file": "Take3.wav", "#rate": "96000", "#seconds": "7.25" },
    RECORDINGS,
  ),
  example(
    "stx",
    "script",
    "Octaves",
    [
      "while $#hz < 4000",
      "  if $#hz == 440 then",
      "    writelog $#hz Hz is concert pitch",
      "  else",
      "    writelog $#hz Hz",
      "  end",
      "  #hz := num $#hz*2",
      "end",
    ],
    { "#hz": "110" },
  ),

  example(
    "datamine",
    "condition",
    "Ore, and not waste",
    ["$au#>=2.5, $rock#<>waste"],
    { au: "3.1", rock: "basalt" },
    ASSAYS,
  ),
  example(
    "datamine",
    "condition",
    "A range and a formula",
    ["$au#>=1, $au#<11, {$au#+1.5*$cu#}>3"],
    { au: "2.75", cu: "0.41" },
    ASSAYS,
  ),
  example("datamine", "condition", "A slip that earns a warning", ["$au#*2 > 5"], { au: "3.1" }),
  example(
    "datamine",
    "script",
    "Classify a grade",
    [
      "!IF $grade#>=5, THEN",
      "  !LET $class#='high grade'",
      "!ELSEIF $grade#>=1, THEN",
      "  !LET $class#='low grade'",
      "!ELSE",
      "  !LET $class#=waste",
      "!ENDIF",
      "!ECHO $grade# g/t is $class#",
    ],
    { grade: "2.75" },
  ),

  example(
    "dos9",
    "condition",
    "AND binds tighter than OR",
    ["[ %status% GEQ 500 OR %status% EQU 200 AND %bytes% GTR 50000 ]"],
    { status: "200", bytes: "91000" },
    REQUESTS,
  ),
  example("dos9", "condition", "Text, in any case", ['/I "%name:~0,3%"=="log"'], {
    name: "LOG-2024.txt",
  }),
  example(
    "dos9",
    "script",
    "A running sum",
    [
      "@echo off",
      "set sum=0",
      "for %%i in (3 14 15 92) do (",
      "  set /a sum+=%%i",
      "  if !sum! GTR %limit% (echo !sum! is too much) else echo !sum!",
      ")",
    ],
    { limit: "50" },
  ),

  example(
    "golf",
    "condition",
    "Errors of the API, in JSON",
    ['status greater-equal 400 and path contain "/api/"'],
    { status: "503", path: "/api/orders" },
    EVENTS,
  ),
  example("golf", "condition", "Leap years, nearly", ["year every 4 and year not-every 100"], {
    year: "2024",
  }),
  example(
    "golf",
    "script",
    "Fizz buzz",
    [
      "get-param last type number",
      "start-loop repeat last use i",
      "  if-true i every 3 and i every 5",
      "    @FizzBuzz",
      "  else-if i every 3",
      "    @Fizz",
      "  else-if i every 5",
      "    @Buzz",
      "  else-if",
      "    @<<print-out i>>",
      "  end-if",
      "end-loop",
    ],
    { last: "15" },
  ),
];

/** The example whose source this still is. */
export function exampleOf({ dialect, mode, source }: State): Example | undefined {
  return EXAMPLES.find(
    ({ state }) => state.dialect === dialect && state.mode === mode && state.source === source,
  );
}

export function isExampleTable(table: State["table"]): boolean {
  return EXAMPLES.some(({ state }) => state.table === table);
}

/** What the user has typed is kept. An example or a blank page gives way to a fitting example. */
export function switched(state: State, change: Partial<Pick<State, "dialect" | "mode">>): State {
  const next = { ...state, ...change };
  const isOwnSource = exampleOf(state) === undefined && state.source.trim() !== "";
  const fitting = EXAMPLES.find(
    ({ state }) => state.dialect === next.dialect && state.mode === next.mode,
  );
  if (isOwnSource || fitting === undefined) return next;
  return isExampleTable(state.table) ? fitting.state : { ...fitting.state, table: state.table };
}
