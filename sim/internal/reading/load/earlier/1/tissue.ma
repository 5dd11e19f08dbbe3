% Excitable tissue with a scar, in 2-D or 3-D, in which a premature beat starts a spiral wave.
%
% The monodomain equation with the two-variable Mitchell-Schaeffer membrane:
%     dv/dt = D laplacian(v) + h v^2 (1 - v) / tauIn - v / tauOut
%     dh/dt = (1 - h) / tauOpen below the gate's threshold, and -h / tauClose above it
% A cell holds the potential rest + amplitude * v, in mV. Lengths are in mm, and times in ms.
% No current crosses the border or the edge of the scar.

[top]
components : muscle
arithmetic : exact
stopTime : 600ms
% Cells along each side, and through the wall: more than one layer makes a slab.
parameter : size = 160
parameter : layers = 1
parameter : dx = 0.25
% In mm2/ms. The front needs dx below sqrt(2 * diffusion * tauIn) to be resolved.
parameter : diffusion = 0.1
parameter : tauIn = 0.3
parameter : tauOut = 6
% These two make a short beat, about 60 ms, so that a spiral fits in 40 mm.
parameter : tauOpen = 30
parameter : tauClose = 25
parameter : threshold = 0.13
parameter : rest = -80
parameter : amplitude = 100
% The radius of the scar, as a share of the side; 0 for none.
parameter : scar = 0.08
% S1 paces the left edge. S2 excites the lower left quarter once, this long after the last S1
% (0 for never): by default, as the tail of that wave passes the middle.
parameter : beats = 1
parameter : period = 300
parameter : s2 = size * dx / 2 / sqrt(diffusion / (3 * tauIn)) + 1.6 * tauClose + 3 * tauOut
% The step is dt, or less if that is needed to keep v between 0 and 1.
parameter : dt = 0.1
parameter : step = trunc(1e6 * min(dt, 1 / (if(layers > 1, 6, 4) * diffusion / (dx * dx) + 1 / tauIn + 1 / tauOut))) / 1e6
% A stimulus must fall on a step, or the cells round it would be stepped twice.
parameter : cycle = round(period / step) * step

[muscle]
type : cell
dim : (size, size, layers)
border : nowrapped
neighborhood : vonNeumann 1
delay : transport
defaultDelayTime : step
units : out mV
initialValue : 0
initial : out { rest }
% A cell sleeps unless a value changes. The tick changes in a step in which only the gate does.
neighborPorts : tick
stateVariables : h scarred
stateValues : 1 0
% For a mask of your own, with scar in black, write    initial : $scarred mask.png 1 0
initial : $scarred { if(hip(abs(cellPos(0) + 0.5 - 0.25 * size), abs(cellPos(1) + 0.5 - 0.7 * size)) < scar * size, 1, 0) }
stimulus : 0 {rest + amplitude} (0,0,0)..({size - 1}, {min(size, truncUpper(1 / dx)) - 1}, {layers - 1}) every cycle times beats
stimulus : {if(s2 > 0, (beats - 1) * cycle + round(s2 / step) * step, inf)} {rest + amplitude}
           ({trunc(size / 2)}, 0, 0)..({size - 1}, {trunc(size / 2)}, {layers - 1})
localTransition : membrane

[membrane]
let : here = (0,0,0)
let : v = (here - rest) * (1 / amplitude)
% Scar is undefined, like all beyond the border.
let : around = if((-1,0,0) = ?, here, (-1,0,0)) + if((1,0,0) = ?, here, (1,0,0))
             + if((0,-1,0) = ?, here, (0,-1,0)) + if((0,1,0) = ?, here, (0,1,0))
             + if((0,0,-1) = ?, here, (0,0,-1)) + if((0,0,1) = ?, here, (0,0,1))
let : next = here + step * diffusion / (dx * dx) * (around - 6 * here)
                  + step * amplitude / tauIn * v * ($h * v * (1 - v) - tauIn / tauOut)

rule : ? step { $scarred > 0.5 }
rule : { ~out := next; ~tick := (0,0,0)~tick + if(next = here and $h < 1 - 1e-6, 1, 0); }
       { $h := if(v < threshold, 1 - (1 - $h) * exp(-step / tauOpen), $h * exp(-step / tauClose)); }
       step { t }
