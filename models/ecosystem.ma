% Ants, fire and rain, on combined delays: each can cancel what another has begun.
%
% After the ecomodel in section 5.3 of the paper that defines Parallel Cell-DEVS.
% A cell sends what has happened in it. Above 0, that is a party of ants leaving: their number,
% and in the first decimal their heading, 1 to 4 for north, east, south and west. Times are in ms.

[top]
components : meadow
arithmetic : exact
stopTime : 40s
% Cells along each side.
parameter : size = 64
% The share of cells that start with an ant, and how many ants must gather in a cell to leave it.
parameter : density = 0.015
parameter : party = 1
% How long ants take to cross a cell, rain to soak it, fire to catch and fire to burn out.
parameter : crossing = 2000
parameter : soaking = 1000
parameter : kindling = 500
parameter : burning = 3000
% The chance that fire in a neighbour sets grass alight.
parameter : chance = 0.6
parameter : grass = 0
parameter : wet = -1
parameter : ash = -2
parameter : fire = -3

[meadow]
type : cell
dim : (size, size)
border : wrapped
neighborhood : moore 1
delay : combined
defaultDelayTime : crossing
units : out ants
initialValue : 0
initial : out { if(random < density, 1.1 + remainder(cellPos(0) + cellPos(1), 4) / 10, grass) }
% What the ground is or is becoming, and from when; the ants that wait; the last party's heading.
stateVariables : ground since waiting heading
stateValues : 0 0 0 0
initial : $heading { 1 + remainder(cellPos(0) + cellPos(1), 4) }
% Rain sweeps in from the west, and a fire starts in its way.
stimulus : 0 wet (0,0)..({size - 1},0)
stimulus : 0 fire ({trunc(size / 2)},{trunc(size * 0.6)})..({trunc(size / 2)},{trunc(size * 0.7)})
localTransition : live

[live]
% A bag holds only what came in this round, so nothing is acted on twice.
let : arrived = if(bagMax((1,0)) > 0 and fractional(bagMax((1,0))) = 0.1, trunc(bagMax((1,0))), 0)
              + if(bagMax((0,-1)) > 0 and fractional(bagMax((0,-1))) = 0.2, trunc(bagMax((0,-1))), 0)
              + if(bagMax((-1,0)) > 0 and fractional(bagMax((-1,0))) = 0.3, trunc(bagMax((-1,0))), 0)
              + if(bagMax((0,1)) > 0 and fractional(bagMax((0,1))) = 0.4, trunc(bagMax((0,1))), 0)
let : sparked = bagMin((-1,0)) = fire or bagMin((1,0)) = fire or bagMin((0,-1)) = fire or bagMin((0,1)) = fire
let : rained = bagMin((-1,-1)) = wet or bagMin((0,-1)) = wet or bagMin((1,-1)) = wet
let : pending = time < $since
let : alight = $ground = fire or ($ground = ash and pending)
let : soaks = $ground = wet and pending
let : ants = arrived + if($waiting < party, $waiting, 0)
% Never the heading of the last party, for only a change is sent.
let : turned = 1 + remainder($heading + trunc(3 * random), 4)

% A fire that has caught kills all the ants that have not yet left, and any that come.
rule : ash { $ground := ash; $since := time + burning; $waiting := 0; } inertial(burning, first(1000000))
       { bagMin((0,0)) = fire }
% Rain cancels a fire and nothing else: the ants on their way are still sent.
rule : wet { $ground := wet; $since := time; } inertial(soaking, last(1)) { alight and rained }
rule : { } 0 { alight }
% Fire that comes before the rain has soaked in cancels the rain, and with it the ants on their way.
rule : fire { $ground := fire; $waiting := if(soaks, 0, $waiting); } inertial(kindling)
       { sparked and ($ground = grass or soaks) and random < chance }
% Ants wait, unseen by the neighbours, until they make up a party. Their coming cancels a shower.
rule : { $waiting } { $waiting := ants; $ground := if(soaks, grass, $ground); } direct
       { arrived > 0 and ants < party }
rule : { $waiting + $heading / 10 } { $waiting := ants; $heading := turned; $ground := if(soaks, grass, $ground); }
       transport(crossing) { arrived > 0 }
rule : wet { $since := time + if($ground = grass, soaking, 0); $ground := wet; } inertial(soaking)
       { rained and $ground != wet }
rule : { } 0 { t }
