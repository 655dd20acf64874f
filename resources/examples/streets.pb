META
key;value
description;Streets and causes
vote_type;approval
seats;5
num_projects;11
num_votes;36
PROJECTS
project_id;name;selected
1;Ash Street;0
2;Birch Street;0
3;Cedar Street;0
4;Elm Street;0
5;Hazel Street;0
6;Oak Street;0
7;Cycling;0
8;Gardens;0
9;Music;0
10;Nursery;0
11;Recycling;0
VOTES
voter_id;vote;precinct
1;1,7;Ash Street
2;1,8;Ash Street
3;1,9;Ash Street
4;1,10;Ash Street
5;1,11;Ash Street
6;1;Ash Street
7;2,7;Birch Street
8;2,8;Birch Street
9;2,9;Birch Street
10;2,10;Birch Street
11;2,11;Birch Street
12;2;Birch Street
13;3,7;Cedar Street
14;3,8;Cedar Street
15;3,9;Cedar Street
16;3,10;Cedar Street
17;3,11;Cedar Street
18;3;Cedar Street
19;4,7;Elm Street
20;4,8;Elm Street
21;4,9;Elm Street
22;4,10;Elm Street
23;4,11;Elm Street
24;4;Elm Street
25;5,7;Hazel Street
26;5,8;Hazel Street
27;5,9;Hazel Street
28;5,10;Hazel Street
29;5,11;Hazel Street
30;5;Hazel Street
31;6,7;Oak Street
32;6,8;Oak Street
33;6,9;Oak Street
34;6,10;Oak Street
35;6,11;Oak Street
36;6;Oak Street
