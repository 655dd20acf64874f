META
key;value
description;Sports club
vote_type;approval
seats;3
num_projects;7
num_votes;12
PROJECTS
project_id;name;selected
1;Tennis court;1
2;Tennis coach;1
3;Tennis pavilion;1
4;Swimming lanes;0
5;Chess room;0
6;Football pitch;0
7;Climbing wall;0
VOTES
voter_id;vote
1;1,2,3
2;1,2,3
3;1,2,3
4;1,2,3
5;4
6;4
7;4
8;5
9;6
10;6
11;6
12;7
