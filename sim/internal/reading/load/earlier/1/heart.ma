% Heart muscle: a Hodgkin-Huxley membrane in each cell, fired by a positive neighbour.
%
% After the heart model in the paper on quantized Cell-DEVS that docs/quantization.md cites.
% A cell holds its membrane potential in mV; times are in ms. The constants are Hodgkin and
% Huxley's, so a beat lasts 3 ms, as a nerve's does. No current flows between cells: for that,
% see the model "tissue".

[top]
components : muscle
arithmetic : exact
stopTime : 110ms
% Cells along each side.
parameter : size = 50
parameter : rest = -83
% How far above rest a positive neighbour, or the pacemaker in the corner, puts a cell.
parameter : kick = 15
parameter : beats = 3
parameter : period = 40
% The time step. Any step is stable, and the error falls as its square.
parameter : dt = 0.01
parameter : step = round(dt * 1e6) / 1e6
% The gates at rest.
parameter : m0 = 0.052932
parameter : h0 = 0.596121
parameter : n0 = 0.317677

[muscle]
type : cell
dim : (size, size)
border : nowrapped
neighborhood : moore 1
delay : transport
defaultDelayTime : step
units : out mV
initialValue : 0
initial : out { rest }
% A cell sleeps unless a value changes. The tick changes in a step in which the potential does not.
neighborPorts : tick
% The gates run half a step behind the potential, so their first span after rest is half a step.
stateVariables : m h n span
stateValues : m0 h0 n0 {step / 2}
% A stimulus must fall on a step, or the cells round it would be stepped twice.
stimulus : 0 {rest + kick} (0,0)..(0,0) every {round(period / step) * step} times beats
localTransition : membrane

[membrane]
let : u = (0,0) - rest
let : resting = abs(u) < 0.05 and abs($m - m0) < 0.001 and abs($h - h0) < 0.001 and abs($n - n0) < 0.001
let : excited = (-1,-1) > 0 or (-1,0) > 0 or (-1,1) > 0 or (0,-1) > 0
                or (0,1) > 0 or (1,-1) > 0 or (1,0) > 0 or (1,1) > 0

% The rates at which the gates open (a) and close (b), per ms. Two are 0/0 at one potential.
let : am = if(abs(u - 25) < 1e-4, 1, 0.1 * (25 - u) / (exp(0.1 * (25 - u)) - 1))
let : an = if(abs(u - 10) < 1e-4, 0.1, 0.01 * (10 - u) / (exp(0.1 * (10 - u)) - 1))
let : ah = 0.07 * exp(-0.05 * u)
let : bm = 4 * exp(-u / 18)
let : bn = 0.125 * exp(-0.0125 * u)
let : bh = 1 / (exp(0.1 * (30 - u)) + 1)

% Conductances in mS/cm2, on a membrane of 1 uF/cm2, and the potential towards which they pull.
let : sodium = 120 * $m * $m * $m * $h
let : potassium = 36 * $n * $n * $n * $n
let : total = sodium + potassium + 0.3
let : target = rest + (115 * sodium - 12 * potassium + 10.6 * 0.3) / total
let : next = target + ((0,0) - target) * exp(-step * total)

rule : { if(excited, rest + kick, rest) } { $m := m0; $h := h0; $n := n0; $span := step / 2; } step { resting }
% The gates relax at this potential, and then the potential does with the new gates.
rule : { ~out := next; ~tick := (0,0)~tick + if(next = (0,0), 1, 0); }
       { $m := $m + (am / (am + bm) - $m) * (1 - exp(-$span * (am + bm)));
         $h := $h + (ah / (ah + bh) - $h) * (1 - exp(-$span * (ah + bh)));
         $n := $n + (an / (an + bn) - $n) * (1 - exp(-$span * (an + bn)));
         $span := step; }
       step { t }
