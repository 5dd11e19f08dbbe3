% Conway's Game of Life on a torus, from a random start.
%
% A cell is 1 (alive) or 0. One generation takes 100 ms.

[top]
components : life
arithmetic : exact
stopTime : 20s
% Cells along each side.
parameter : size = 128
% The share of cells that start alive. With 0, the start is one glider.
parameter : density = 0.3

[life]
type : cell
dim : (size, size)
border : wrapped
neighborhood : moore 1
delay : transport
defaultDelayTime : 100
initialValue : 0
initial : out { if(density > 0,
                   if(random < density, 1, 0),
                   if((cellPos(0) = 0 and cellPos(1) = 1) or
                      (cellPos(0) = 1 and cellPos(1) = 2) or
                      (cellPos(0) = 2 and cellPos(1) <= 2), 1, 0)) }
localTransition : generation

[generation]
% trueCount counts the cell itself with its eight neighbours.
rule : 1 100 { trueCount = 3 }
rule : 1 100 { trueCount = 4 and (0,0) = 1 }
rule : 0 100 { t }
